import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { root } from './bundle.js';

const SOURCE = join(root, 'src');
const ENTRIES = ['index.ts', 'elements/index.ts', 'standalone.ts', 'hosts/react.ts'];

export function createProgram() {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  return ts.createProgram(fileNames, {
    ...options,
    noCheck: true,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
  });
}

/** Writes the types of the entry points, and of only those files that they refer to. */
export function writeDeclarations(program, outdir) {
  const wanted = new Set(ENTRIES.map((name) => join(SOURCE, name)));
  for (const path of wanted) {
    const file = program.getSourceFile(path);
    // Given no file, the compiler would emit them all, and their imports would lead outside `outdir` without end.
    if (!file) throw new Error(`The declarations need ${path}, which is not in the program.`);
    const { diagnostics } = program.emit(file, (_, text) => {
      const target = join(outdir, relative(SOURCE, path).replace(/ts$/, 'd.ts'));
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, text);
      for (const [, name] of text.matchAll(/(?:from |import[ (])['"](\.[^'"]+)\.js['"]/g))
        wanted.add(join(dirname(path), `${name}.ts`));
    });
    if (diagnostics.length > 0)
      throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, ' ')}`);
  }
}

// An ESLint rule against cycles of imports. Unlike import-x/no-cycle, it counts imports of types too.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';

/** The source files that a text imports, statically, dynamically or for their types. `?source` imports are only text. */
function importsIn(path, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => /^\..*\.js$/.test(fileName))
    .map(({ fileName, pos }) => ({ path: join(dirname(path), fileName.replace(/js$/, 'ts')), offset: pos }));
}

const known = new Map();

function importsOf(path) {
  if (!known.has(path)) known.set(path, existsSync(path) ? importsIn(path, readFileSync(path, 'utf8')) : []);
  return known.get(path);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chain(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [path, sofar] of chains) {
    if (path === to) return sofar;
    for (const next of importsOf(path))
      if (!chains.has(next.path)) chains.set(next.path, [...sofar, next.path]);
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      const imports = importsIn(filename, sourceCode.text);
      // An editor lints text that has changed since it was read.
      known.set(filename, imports);
      for (const { path, offset } of imports) {
        const back = chain(path, filename);
        if (!back) continue;
        const message = `This import makes a cycle: ${back.map((each) => relative(cwd, each)).join(' → ')}`;
        context.report({ loc: sourceCode.getLocFromIndex(offset), message });
      }
    },
  }),
};

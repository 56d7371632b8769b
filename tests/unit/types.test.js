import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

test('the type of a result follows from the steps', () => {
  const { config } = ts.readConfigFile(path('../../tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, path('../..'));
  const program = ts.createProgram([path('result-types.ts'), path('../../src/imports.d.ts')], options);
  // Only this file: `npm run typecheck` checks the source.
  expect(
    ts
      .getPreEmitDiagnostics(program, program.getSourceFile(path('result-types.ts')))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
  ).toEqual([]);
});

// The elements ask a step's definition what it does, so that a user's step works wherever a built-in one does.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { allDefinitions } from '../../src/steps/registry.js';

const FOLDER = new URL('../../src/elements/', import.meta.url);
const NAME = `'(?:${allDefinitions()
  .map(({ op }) => op)
  .join('|')})'`;
/** A comparison of an `op`, a step written out, a case, or two names in a row. */
const LISTED = new RegExp(
  [`\\bop\\)? [!=]== ${NAME}`, `\\bop: ${NAME}`, `case ${NAME}`, `${NAME},\\s+${NAME}`].join('|'),
  'g',
);

test('no element goes by the names of steps', () => {
  // An app's document names its layers' elements, some of which are called as their steps are.
  const files = readdirSync(FOLDER, { recursive: true }).filter(
    (file) => file.endsWith('.ts') && file !== join('app', 'types.ts'),
  );
  const found = files.flatMap((file) =>
    (readFileSync(new URL(file, FOLDER), 'utf8').match(LISTED) ?? []).map((text) => `${file}: ${text}`),
  );
  expect(files.length).toBeGreaterThan(100);
  expect(found).toEqual([]);
});

test.each(["step.op === 'shade'", "['spread', 'dynspread'].includes(op)", "{ op: 'points' }"])(
  'the search finds %s',
  (code) => expect(code.match(LISTED)).toHaveLength(1),
);

import { tableFromArrays } from 'apache-arrow';
import { expect, test } from 'vitest';
import { marginAt } from '../../src/core/lattice.ts';
import { expectResult } from '../support/compare.js';
import { engine, pf } from '../support/node.js';
import { ROWS } from './pyramid-rows.js';

const { by, count, first, max, maxN, mean, std, where } = pf;
const source = await pf.pyramidSource(new URL('../fixtures/pyramid-v1/pyramid.json', import.meta.url));
const table = tableFromArrays(ROWS);
const REDUCTIONS = [
  count(),
  where(first()),
  std('fare'),
  by('vendor', mean('fare')),
  where(maxN('fare', 2), 'time'),
  max('time'),
];

test.each([
  { width: 40, height: 30 },
  { width: 40, height: 30, xRange: [12.9, 14.1], yRange: [51.9, 53.1] },
  { width: 60, height: 40, xRange: [13, 13.3], yRange: [52, 52.2] },
  { width: 90, height: 60, xRange: [13, 13.01], yRange: [52, 52.01] },
])('a pyramid of version 1 opens, and gives the view %j', async (given) => {
  const view = source.snap(given);
  for (const agg of REDUCTIONS) {
    const steps = [pf.points({ x: 'lon', y: 'lat', agg })];
    const tolerance = /std|mean/.test(JSON.stringify(agg)) ? { relative: 1e-6, absolute: 1e-12 } : undefined;
    expectResult(await engine.run(source, steps, view), await engine.run(table, steps, view), tolerance);
  }
});

test('and its rows', async () => {
  const rowsOf = async (input) =>
    (await engine.run(input, [pf.filter({})])).toArray().map((row) => ({ ...row }));
  expect(await rowsOf(source)).toEqual(await rowsOf(ROWS));
});

// Its cells leave out only the rows within twice this of an edge, so a reader's margin must never grow.
test('the margin is the one that it was written with', () => {
  expect(marginAt({ scale: 'linear', origin: 0, span: 1 }, 0)).toBe(2 ** -42);
  expect(marginAt({ scale: 'linear', origin: 0, span: 1 }, -1024)).toBe(2 ** -37);
  expect(marginAt({ scale: 'mercator', origin: 0, span: 2 ** -9 }, 1)).toBe(2 ** -44);
});

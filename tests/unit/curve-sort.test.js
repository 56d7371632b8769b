import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortAlongCurve } from '../../src/steps/glyphs/spatial/curve-sort.js';
import { hilbertCurve } from '../../src/steps/glyphs/spatial/hilbert.js';
import { paced } from '../../src/core/pace.js';
import { holds, seeds } from '../support/arbitraries.js';
import { seeded } from '../support/random.js';

test.each([0, 1, 2, 3])(
  'a Hilbert curve with turn %i steps to a neighbour every time, also across nested cells',
  (turn) => {
    const path = [];
    const outer = hilbertCurve(2, turn);
    outer.positions.forEach((place, cell) => {
      hilbertCurve(3, outer.orientations[place]).positions.forEach((inner, part) => {
        path[64 * place + inner] = [8 * (cell % 4) + (part % 8), 8 * (cell >> 2) + (part >> 3)];
      });
    });
    expect(
      new Set(path.slice(1).map(([x, y], i) => Math.abs(x - path[i][0]) + Math.abs(y - path[i][1]))),
    ).toEqual(new Set([1]));
  },
);

test('sorting keeps every finite point once, with its row, whatever the values', () =>
  holds(
    40,
    seeds,
    fc.integer({ min: 0, max: 9000 }),
    fc.array(fc.double(), { minLength: 1, maxLength: 6 }),
    async (seed, length, specials) => {
      const random = seeded(seed);
      const value = () =>
        random() < 0.5 ? specials[Math.floor(random() * specials.length)] : 2 ** (600 * random() - 300);
      const [x, y] = [0, 1].map(() => Float64Array.from({ length }, value));
      const sorted = await paced(sortAlongCurve(x, y));
      expect([...sorted.rows.toSorted()]).toEqual(
        [...x.keys()].filter((row) => Number.isFinite(x[row]) && Number.isFinite(y[row])),
      );
      expect(sorted.rows.every((row, i) => sorted.x[i] === x[row] && sorted.y[i] === y[row])).toBe(true);
    },
  ));

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sortAlongCurve } from '../../src/steps/glyphs/spatial/curve-sort.js';
import { hilbertCurve } from '../../src/steps/glyphs/spatial/hilbert.js';
import { allocateLike } from '../../src/steps/glyphs/spatial/point-rows.js';
import { LocalSorter } from '../../src/steps/glyphs/spatial/local-sorter.js';
import { holds, seeds } from '../support/arbitraries.js';
import { CLOUDS, faultOf, looseness } from '../support/indexes.js';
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

/** Small chunks give few points as many buckets and batches as millions have. */
const sort = (points, chunk, sorters = 1, options = {}) =>
  sortAlongCurve(
    points,
    Array.from({ length: sorters }, () => new LocalSorter(allocateLike(points, chunk))),
    options,
  );

test('sorting keeps every finite point once, with its row, and leads leaves with their extremes, whatever the values', () =>
  holds(
    40,
    seeds,
    fc.integer({ min: 0, max: 9000 }),
    fc.array(fc.double(), { minLength: 1, maxLength: 6 }),
    fc.constantFrom(0.5, 1),
    fc.constantFrom(100, 1000, 9000),
    fc.array(fc.constantFrom(Float32Array, Float64Array), { minLength: 2, maxLength: 2 }),
    async (seed, length, specials, share, chunk, types) => {
      const random = seeded(seed);
      const value = () =>
        random() < share ? specials[Math.floor(random() * specials.length)] : 2 ** (600 * random() - 300);
      const [x, y] = types.map((type) => type.from({ length }, value));
      expect(faultOf({ x, y }, await sort({ x, y }, chunk))).toBeUndefined();
    },
  ));

test.each(Object.keys(CLOUDS))('leaves are as fine as the data is dense: %s', async (name) => {
  const points = CLOUDS[name](100_000, seeded(1));
  const sorted = await sort(points, 2 ** 14);
  expect(faultOf(points, sorted)).toBeUndefined();
  expect(looseness(sorted)).toBeLessThan(2);
});

test('the order does not depend on the number of sorters, and progress rises to its total', async () => {
  const points = CLOUDS['outliers and gaps'](20_000, seeded(2));
  const reports = [];
  const shared = await sort(points, 2000, 3, { onProgress: (progress) => reports.push(progress) });
  expect(shared.rows.join()).toBe((await sort(points, 2000)).rows.join());
  expect(reports.length).toBeGreaterThan(30);
  expect(reports.every(({ loaded }, i) => i === 0 || loaded > reports[i - 1].loaded)).toBe(true);
  expect(reports.at(-1).loaded).toBe(reports[0].total);
});

test.each([0.1, 0.5, 0.9])('cancelling at %f of the way stops the work', async (share) => {
  const controller = new AbortController();
  let late = 0;
  const onProgress = ({ loaded, total }) => {
    if (controller.signal.aborted) late++;
    if (loaded > share * total) controller.abort();
  };
  const sorting = sort(CLOUDS.clusters(20_000, seeded(3)), 500, 1, { signal: controller.signal, onProgress });
  await expect(sorting).rejects.toMatchObject({ code: 'aborted' });
  expect(late).toBe(0);
});

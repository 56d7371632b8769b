// <pf-contours> of meshes and of scattered points.
import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { framePixels } from '../support/plot.js';
import { seeded } from '../support/random.js';

const tab = useHarness('none');

/** What hover finds at some places. */
const hitsOf = (attributes, data, places) =>
  tab.call(
    async (attributes, data, places) => {
      document.body.innerHTML = `<pf-plot style="height: 300px; width: 400px"><pf-contours filled ${attributes}></pf-contours></pf-plot>`;
      const plot = document.querySelector('pf-plot');
      plot.firstChild.data = data;
      const hits = [];
      for (const [x, y] of places) hits.push((await plot.inspect({ x, y }))?.row ?? null);
      return hits;
    },
    attributes,
    data,
    places,
  );

function scattered(length) {
  const random = seeded(1);
  const [a, b] = [0, 1].map(() => Array.from({ length }, () => 10 * random()));
  return { a, b, v: a.map((_, i) => 2 * a[i] - b[i]) };
}

test('a mesh is linear within each triangle, and empty outside', async () => {
  const mesh = {
    vertices: { x: [0, 10, 0], y: [0, 0, 10], z: [0, 20, -10] },
    triangles: { v0: [0], v1: [1], v2: [2] },
  };
  const [inside, outside] = await hitsOf('', mesh, [
    [3, 2],
    [9, 9],
  ]);
  expect(inside.z).toBeCloseTo(2 * inside.x - inside.y, 3);
  expect([Math.round(inside.x), Math.round(inside.y), outside]).toEqual([3, 2, null]);
  expect((await framePixels(tab.page)).colors).toBeGreaterThan(5);
});

test.each([60, 25_000])('a plane through %d scattered points is that plane', async (length) => {
  for (const { a, b, v } of await hitsOf('x="a" y="b" z="v"', scattered(length), [
    [3, 4],
    [7, 6],
  ]))
    // A triangle that lies inside one sample gives it the mean of its corners.
    expect(v).toBeCloseTo(2 * a - b, length < 100 ? 3 : 1);
});

test('rows at one place are averaged, and filtered and missing ones are left out', async () => {
  const data = { x: [0, 0, 9, 0, 9, 4, 5], y: [0, 0, 0, 9, 9, 4, 5], z: [3, 7, 5, 5, 5, NaN, 900] };
  const filter = `filter='{ "ranges": { "z": [0, 10] } }'`;
  for (const { z } of await hitsOf(filter, data, [
    [1, 1],
    [5, 5],
  ]))
    expect(z).toBeCloseTo(5, 4);
});

test('points without a value give their density', async () => {
  const { a, b } = scattered(3000);
  const [{ density }] = await hitsOf('x="a" y="b"', { a, b }, [[5, 5]]);
  expect(Math.abs(density - 0.01)).toBeLessThan(0.002);
});

test('a lattice still shows its own rows', async () => {
  const data = { x: [0, 1, 0, 1], y: [0, 0, 1, 1], z: [1, 2, 3, 4], k: ['a', 'b', 'c', 'd'] };
  expect(await hitsOf('', data, [[0.99, 0.99]])).toEqual([{ x: 1, y: 1, z: 4, k: 'd' }]);
});

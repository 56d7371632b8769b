import { decode } from 'fast-png';
import { expect, test } from 'vitest';
import { engine, pf } from '../support/node.js';

const ROWS = { lon: [-140, -100, -70, 100, 140], lat: [40, 40, 40, 40, 40], v: [-1, 0, 1, 2, 4] };

test.each([
  ['linear', [95, 127, 159, 191, 255]],
  ['eq_hist', [63, 127, 191, 223, 255]],
])('tiles share one centred scale under %s', async (how, reds) => {
  const out = new Map();
  const steps = [
    pf.points({ x: 'lon', y: 'lat', agg: pf.mean('v') }),
    pf.shade({ cmap: ['black', 'red'], center: 0, how }),
  ];
  await pf.renderTiles(engine, ROWS, steps, { out, zoom: [1, 1], supertile: 1 });
  const found = ['1/0/0.png', '1/1/0.png'].flatMap((name) => {
    const { data } = decode(out.get(name));
    return [...data.filter((_, i) => i % 4 === 0 && data[i + 3] > 0)];
  });
  expect(found).toEqual(reds);
});

import { expect, test } from 'vitest';
import { engine, pf } from '../support/node.js';
import { seeded } from '../support/random.js';

const random = seeded(5);
const column = (make) => Array.from({ length: 3000 }, make);
const ROWS = {
  lon: column(() => 40 * random() ** 3 - 5),
  lat: column(() => 20 * random() ** 3 + 10),
  k: column(() => Math.floor(random() * 5000)),
};

async function tilesOf(modulo, ...painting) {
  const out = new Map();
  const drawing = pf.points({ x: 'lon', y: 'lat', agg: pf.by('k', { modulo }) });
  await pf.renderTiles(engine, ROWS, [drawing, ...painting], { out, zoom: [1, 1], supertile: 1 });
  return [...out].filter(([name]) => name.endsWith('.png'));
}

test('tiles from sums of colours are those from the layers', async () => {
  // This changes no cell, but only layers can go through it.
  const keepingLayers = pf.spread({ px: 0, how: 'max' });
  const tiles = await tilesOf(20, pf.spread(), pf.shade());
  expect(tiles).toHaveLength(2);
  expect(tiles).toEqual(await tilesOf(20, keepingLayers, pf.spread(), pf.shade()));
});

test('tiles take 5,000 categories', async () => {
  expect(await tilesOf(5000, pf.shade(), pf.dynspread())).toHaveLength(2);
});

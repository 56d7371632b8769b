import { expect, test } from 'vitest';
import { axisTicks } from '../../src/elements/plot/ticks.js';

test('a label that ends at the right edge keeps clear of its neighbour', () => {
  const labels = (length) =>
    axisTicks([0, 60_000], 'linear', false, length, true).ticks.map(({ label }) => label);
  expect(labels(165)).toEqual(['0', '50,000']);
  expect(labels(240)).toEqual(['0', '20,000', '40,000', '60,000']);
});

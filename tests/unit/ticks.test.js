import { expect, test } from 'vitest';
import { axisTicks, loadTimeTicks } from '../../src/elements/plot/ticks.js';

test('a label that ends at the right edge keeps clear of its neighbour', () => {
  const labels = (length) =>
    axisTicks([0, 60_000], 'linear', false, length, true).ticks.map(({ label }) => label);
  expect(labels(165)).toEqual(['0', '50,000']);
  expect(labels(240)).toEqual(['0', '20,000', '40,000', '60,000']);
});

test.each([
  [[1, 1000], 800, '1 2 5 10 20 50 100 200 500 1000'],
  [[0.5, 2e6], 500, '1 10 100 1000 10,000 100,000 1,000,000'],
  [[1e-30, 1e30], 400, '1e-30 1e-20 1e-10 1 1e+10 1e+20 1e+30'],
])('a log axis over %j has round labels', (range, length, labels) =>
  expect(
    axisTicks(range, 'log', false, length, length > 600)
      .ticks.map(({ label }) => label)
      .join(' '),
  ).toBe(labels),
);

test.each([
  ['2023-12-31T23:50Z', '2024-01-01T12:00Z', '1 Jan 2024 UTC'],
  ['2023-12-31T18:00Z', '2024-01-09T00:00Z', '2024'],
  ['2023-12-29T18:00Z', '2024-01-09T00:00Z', '2023–2024'],
])('an axis from %s to %s names the day or the years of its ticks', async (from, to, context) => {
  await loadTimeTicks();
  expect(axisTicks([from, to].map(Date.parse), 'linear', true, 800, true).context).toBe(context);
});

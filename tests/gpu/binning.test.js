import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, seeds } from '../support/arbitraries.js';
import { expectResult } from '../support/compare.js';
import { pointRows, reduceRows } from '../support/model.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();
const agg = { type: 'count' };

const INVERSE = {
  linear: (low, high, t) => low + (high - low) * t,
  log: (low, high, t) => low * (high / low) ** t,
  mercator(low, high, t) {
    const [a, b] = [low, high].map((degrees) => Math.asinh(Math.tan((degrees * Math.PI) / 180)));
    return (Math.atan(Math.sinh(a + (b - a) * t)) * 180) / Math.PI;
  },
};

/** Values on, and a few steps either side of, every pixel edge; some anywhere; and some that must be skipped. */
function awkwardValues(Type, [low, high], size, scale, random) {
  const edges = Array.from({ length: size + 1 }, (_, i) => INVERSE[scale](low, high, i / size));
  const values = Type.from(edges.flatMap((edge) => Array(7).fill(edge)));
  const bits = new (Type === Float32Array ? Int32Array : BigInt64Array)(values.buffer);
  bits.forEach((_, i) => (bits[i] += (Type === Float32Array ? Number : BigInt)((i % 7) - 3)));
  const anywhere = Array.from({ length: 300 }, () => INVERSE[scale](low, high, random() * 1.2 - 0.1));
  return Type.from([...values, ...anywhere, 0, -0, NaN, Infinity, -Infinity, 1e-42, -1e-42]);
}

function randomRange(scale, random) {
  const power = (from, to) => 10 ** (from + random() * (to - from));
  if (scale === 'mercator') {
    const low = random() * 170 - 88;
    return [low, low + (89 - low) * power(-11, 0)];
  }
  if (scale === 'log') {
    const low = power(-30, 25);
    return [low, low * (1 + power(-11, 12))];
  }
  const extreme = random() < 0.2;
  const size = extreme ? power(-290, 290) : power(-8, 14);
  const low = [0, -size / 2, -size][Math.floor(random() * 8)] ?? (random() - 0.5) * size * power(0, 15);
  return [low, low + size];
}

test.each([
  ['linear', Float32Array],
  ['linear', Float64Array],
  ['log', Float32Array],
  ['log', Float64Array],
  ['mercator', Float32Array],
  ['mercator', Float64Array],
])('a %s axis bins %o as float64 does, at any zoom', (yScale, Type) =>
  holds(60, seeds, fc.integer({ min: 1, max: 700 }), fc.boolean(), async (seed, height, reversed) => {
    const random = seeded(seed);
    const range = randomRange(yScale, random);
    const y = awkwardValues(Type, range, height, yScale, random);
    const table = { x: new Float32Array(y.length), y };
    const view = { width: 1, height, xRange: [-1, 1], yRange: reversed ? range.reverse() : range, yScale };
    const got = await tab.run(table, [{ op: 'points', x: 'x', y: 'y', agg }], view);
    // In the page, because Node's log and tan differ from the browser's in the last bit.
    const pixels = await tab.call((...args) => pf.pointRows(...args), table, view);
    expectResult(got, reduceRows(table, pixels, agg));
  }),
);

test('integers and times bin as their float64 values', async () => {
  const start = Date.UTC(2024, 5, 10);
  const steps = [...Array(200).keys()];
  const columns = [
    Int32Array.from(steps, (i) => 2 ** 30 + i),
    Uint32Array.from(steps, (i) => 2 ** 32 - 1 - i),
    BigInt64Array.from(steps, (i) => 2n ** 52n + BigInt(i)),
    Int8Array.from(steps, (i) => i - 100),
    steps.map((i) => new Date(start + i)),
  ];
  for (const x of columns) {
    const table = { x, y: steps.map(() => true) };
    const low = Math.min(...Array.from(x, Number));
    const view = { width: 37, height: 1, xRange: [low + 10, low + 150], yRange: [0, 1] };
    const got = await tab.run(table, [{ op: 'points', x: 'x', y: 'y' }], view);
    expectResult(got, reduceRows(table, pointRows(table, view), agg));
  }
});

test('automatic ranges are those of the values that the scale can show', async () => {
  const rangeOf = async (y, yScale) =>
    (await tab.run({ x: y, y }, [{ op: 'points', x: 'x', y: 'y' }], { width: 2, height: 2, yScale })).yRange;
  expect(await rangeOf([3, NaN, -Infinity, -2, null])).toEqual([-2, 3]);
  expect(await rangeOf([7, 7])).toEqual([6, 8]);
  expect(await rangeOf([null])).toEqual([-1, 1]);
  expect(await rangeOf([-5, 0, 0.5, 20], 'log')).toEqual([0.5, 20]);
  expect(await rangeOf([1], 'log')).toEqual([0.1, 10]);
  expect(await rangeOf([-90, 10], 'mercator')).toEqual([expect.closeTo(-85.0511), 10]);
});

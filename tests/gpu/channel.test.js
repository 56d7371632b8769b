// The harness repeats every run on the CPU, and fails it unless the two grids are equal.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { holds, seeds } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

const NAMES = ['red', 'green', 'blue', 'alpha'];

/** `pixels` are in an image's order, with the top row first. */
const imageOf = (width, pixels) => ({
  kind: 'image',
  width,
  height: pixels.length / width,
  data: new Uint8ClampedArray(pixels.flat()),
});
const channelOf = (input, name) => tab.run(input, [{ op: 'channel', name }]);
const valuesOf = async (input, name) => [...(await channelOf(input, name)).data];

const SAMPLE = imageOf(3, [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 51],
  [255, 255, 255, 255],
  [51, 102, 204, 153],
  [90, 90, 90, 0],
]);

test.each([
  ['red', [1, 0.2, NaN, 1, 0, 0]],
  ['green', [1, 0.4, NaN, 0, 1, 0]],
  ['blue', [1, 0.8, NaN, 0, 0, 1]],
  ['alpha', [1, 0.6, 0, 1, 1, 0.2]],
  // 0.2126 × 0.2 + 0.7152 × 0.4 + 0.0722 × 0.8 = 0.38636
  ['luminance', [1, 0.38636, NaN, 0.2126, 0.7152, 0.0722]],
])('%s runs from 0 to 1, with the bottom row first', async (name, expected) => {
  expect(await valuesOf(SAMPLE, name)).toEqual(expected);
});

test('every byte is divided exactly, and a grey is its own luminance', async () => {
  const bytes = [...Array(256).keys()];
  const greys = imageOf(
    256,
    bytes.map((byte) => [byte, byte, byte, 255]),
  );
  for (const name of ['green', 'luminance'])
    expect(await valuesOf(greys, name)).toEqual(bytes.map((byte) => byte / 255));
});

test('it keeps the frame, maps a list, and can follow shade or come before regrid', async () => {
  const frame = { xRange: [10, 40], yRange: [5, -5] };
  expect(await channelOf({ ...SAMPLE, ...frame }, 'red')).toMatchObject({
    kind: 'grid',
    width: 3,
    height: 2,
    depth: 1,
    ...frame,
  });

  const list = await channelOf([imageOf(1, [[51, 0, 0, 255]]), imageOf(1, [[102, 0, 0, 255]])], 'red');
  expect(list.map(({ data }) => data[0])).toEqual([0.2, 0.4]);

  const grid = { kind: 'grid', width: 3, height: 1, data: [0, NaN, 7] };
  const shade = { op: 'shade', cmap: ['black', 'white'], how: 'linear' };
  expect([...(await tab.run(grid, [shade, { op: 'channel', name: 'luminance' }])).data]).toEqual([0, NaN, 1]);

  const steps = [
    { op: 'channel', name: 'alpha' },
    { op: 'regrid', agg: 'max' },
  ];
  expect([...(await tab.run(SAMPLE, steps, { width: 3, height: 1 })).data]).toEqual([1, 1, 0.2]);
});

test('any image gives the Rec. 709 luminance, and comes back through rgb', () =>
  holds(
    10,
    seeds,
    fc.integer({ min: 1, max: 70 }),
    fc.integer({ min: 1, max: 40 }),
    async (seed, width, height) => {
      const random = seeded(seed);
      const byte = () => Math.floor(256 * random());
      const pixels = Array.from({ length: width * height }, () => [
        byte(),
        byte(),
        byte(),
        random() < 0.2 ? 0 : byte(),
      ]);
      const image = imageOf(width, pixels);

      const luminance = await valuesOf(image, 'luminance');
      const wrong = pixels.filter(([red, green, blue, alpha], i) => {
        const value = luminance[(height - 1 - Math.floor(i / width)) * width + (i % width)];
        if (alpha === 0) return !Number.isNaN(value);
        return !(Math.abs(value - (0.2126 * red + 0.7152 * green + 0.0722 * blue) / 255) < 1e-15);
      });
      expect(wrong).toEqual([]);

      const grids = {};
      for (const name of NAMES) grids[name] = await channelOf(image, name);
      const back = await tab.run({ kind: 'grids', grids }, [{ op: 'rgb', alpha: 'alpha' }]);
      expect([...back.data]).toEqual(pixels.flatMap((pixel) => (pixel[3] === 0 ? [0, 0, 0, 0] : pixel)));
    },
  ));

test('a grid, a table, and a name that is missing or misspelt are refused', async () => {
  const fail = (input, options) => tab.fail(input, [{ op: 'channel', ...options }]);
  expect(await fail({ kind: 'grid', width: 1, height: 1, data: [1] }, { name: 'red' })).toMatchObject({
    code: 'invalid-step',
    message: 'channel: needs an image, but gets a grid. Only an image has channels: leave this step out.',
  });
  expect((await fail({ x: [1] }, { name: 'red' })).message).toContain(
    'channel: needs pixels, but gets a table',
  );
  expect((await fail(SAMPLE, {})).message).toMatch(/^channel: .*name/);
  expect((await fail(SAMPLE, { name: 'luminence' })).message).toContain('"luminance"');
});

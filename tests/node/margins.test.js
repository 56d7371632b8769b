// Map tiles are drawn apart, each with the margin that its steps declare. With too small a margin they would show seams.
import { describe, expect, test } from 'vitest';
import { definitionOf } from '../../src/steps/definition.js';
import { allDefinitions, checkSteps } from '../../src/steps/registry.js';
import { engine } from '../support/node.js';
import { seeded } from '../support/random.js';

const SIDE = 44;
/** The tile is the square that lies this far inside the whole. */
const INSET = 16;

const random = seeded(7);
const cells = (length, make) => Array.from({ length }, make);

function grid() {
  const data = Float64Array.from(cells(SIDE ** 2, () => (random() < 0.3 ? NaN : random())));
  return { kind: 'grid', width: SIDE, height: SIDE, data };
}

function image() {
  const pixel = () => (random() < 0.3 ? [0, 0, 0, 0] : cells(4, () => 256 * random()));
  return {
    kind: 'image',
    width: SIDE,
    height: SIDE,
    data: new Uint8ClampedArray(cells(SIDE ** 2, pixel).flat()),
  };
}

/** Leaves out `inset` pixels on every side. */
function crop(pixels, inset) {
  if (Array.isArray(pixels)) return pixels.map((item) => crop(item, inset));
  const { kind, width, data } = pixels;
  const perPixel = data.length / width ** 2;
  const isInside = (place) => place >= inset && place < width - inset;
  const kept = data.filter((_, i) => {
    const pixel = Math.floor(i / perPixel);
    return isInside(pixel % width) && isInside(Math.floor(pixel / width));
  });
  return { kind, width: width - 2 * inset, height: width - 2 * inset, data: kept };
}

/**
 * By default a step is tried without options. One that looks at the whole picture gets the options that fix what it
 * would find there, as it does for tiles.
 */
const OPTIONS = {
  arithmetic: [{ how: 'subtract' }],
  background: [{ color: 'red' }],
  channel: [{ name: 'luminance' }],
  convolve: [
    { sigma: 0.6 },
    { sigma: 2 },
    { kernel: [[1, 2, 3, 4, 5, 6]] },
    { kernel: [[1], [2], [3]], edge: 'zero' },
  ],
  dynspread: [{ threshold: 1, maxPx: 4 }],
  gradient: [{}, { component: 'x', period: 0.5 }],
  normalize: [{ span: [0, 2] }],
  shade: [{ span: [0, 1], how: 'linear' }],
  spread: [{}, { px: 5, shape: 'square' }, { mask: [[1, 0, 0, 0, 0], ...cells(4, () => [0, 0, 0, 0, 0])] }],
};

const CASES = allDefinitions()
  .filter(({ kind }) => kind === 'pixels')
  .flatMap(({ op }) => (OPTIONS[op] ?? [{}]).map((options) => ({ op, ...options })));

function inputsFor({ takes, list }) {
  const makers = { grid: [grid], image: [image], pixels: [grid, image] }[takes];
  return makers.map((make) => (list === 'each' ? make() : cells(3, make)));
}

/** The tile as it is in the whole result, and as it comes out when made alone. */
async function bothWays(input, step, margin) {
  const whole = await engine.run(input, [step]);
  const alone = await engine.run(crop(input, INSET - margin), [step]);
  return [crop(whole, INSET), crop(alone, margin)];
}

describe('a tile made with its margin equals that part of the whole', () => {
  test.each(CASES)('%j', async (step) => {
    const [checked] = checkSteps([step]);
    const definition = definitionOf(checked);
    const margin = definition.margin(checked);
    expect(margin).toBeLessThan(INSET);
    for (const input of inputsFor(definition)) {
      const [inWhole, alone] = await bothWays(input, step, margin);
      expect(alone).toEqual(inWhole);
    }
  });

  test('but not with one pixel less', async () => {
    const [inWhole, alone] = await bothWays(grid(), { op: 'spread', px: 5 }, 4);
    expect(alone).not.toEqual(inWhole);
  });
});

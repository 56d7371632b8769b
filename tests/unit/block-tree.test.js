import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blocksWithin } from '../../src/steps/glyphs/spatial/block-tree.js';
import { seeded } from '../support/random.js';

test('groups of blocks give the blocks that a plain loop finds', () => {
  const range = fc.tuple(fc.integer({ min: -300, max: 300 }), fc.integer({ min: 0, max: 900 }));
  const holds = (seed, count, [left, width], [bottom, height]) => {
    const random = seeded(seed);
    // Along a diagonal, with now and then a block that has no finite value.
    const [x, y] = [0, 1].map(() => {
      const low = Float64Array.from({ length: count }, (_, i) =>
        random() < 0.002 ? Infinity : i - Math.floor(9 * random()),
      );
      return { low, high: low.map((value) => (value === Infinity ? -Infinity : value + 9)) };
    });
    const [right, top] = [left + width, bottom + height];
    const expected = [...x.low.keys()].filter(
      (i) => x.high[i] >= left && x.low[i] <= right && y.high[i] >= bottom && y.low[i] <= top,
    );
    expect([...blocksWithin({ x, y }, [left, right, bottom, top])]).toEqual(expected);
  };
  fc.assert(fc.property(fc.nat(), fc.nat(400), range, range, holds), {
    seed: Number(process.env.SEED ?? 2001),
    numRuns: 300,
  });
});

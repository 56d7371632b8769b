import fc from 'fast-check';
import { expect, test } from 'vitest';
import { levelsOf } from '../../src/steps/grid/levels.ts';
import { MAX_LEVELS } from '../../src/steps/grid/shared-options.ts';
import { holds } from '../support/arbitraries.js';
import { useHarness } from '../support/page.js';

const tab = useHarness();

const levelsOnGpu = (about, range) =>
  tab.call(
    async (about, range, MAX_LEVELS) => {
      const [low, high] = new Uint32Array(Float32Array.from(range).buffer).map((bits) =>
        bits >>> 31 ? ~bits : bits ^ 0x80000000,
      );
      const bytes = await pf.engine.onGpu('test', (job, read) => {
        const levels = job.buffer(4 * (MAX_LEVELS + 1));
        const found = job.upload(Uint32Array.of(~low, high));
        job.dispatch({ shaders: [pf.roundLevels], constants: { MAX_LEVELS } }, { about, found, levels }, 1);
        return read(levels, 0, 4 * (MAX_LEVELS + 1));
      });
      const [count, ...levels] = new Float32Array(bytes);
      return levels.slice(0, count);
    },
    about,
    range,
    MAX_LEVELS,
  );

async function expectHostLevels(about, range) {
  expect(await levelsOnGpu(about, range)).toEqual(
    levelsOf(about, range).slice(0, MAX_LEVELS).map(Math.fround),
  );
}

test.each([
  [10, [0, 1]],
  [10, [0, 1000]],
  [7, [-0.3, 0.7]],
  [1, [1.1, 1.9]],
  [5, [2, 2]],
  [MAX_LEVELS, [0, 3.5]],
])('about %i contour levels in %j are the host’s', (about, range) =>
  expectHostLevels(about, range.map(Math.fround)),
);

test('so are those of any range, also if it ends at round values', () => {
  const end = fc.integer({ min: -120, max: 120 });
  const [abouts, powers] = [fc.integer({ min: 1, max: 40 }), fc.integer({ min: -12, max: 12 })];
  return holds(40, abouts, end, end, powers, (about, a, b, power) =>
    expectHostLevels(
      about,
      [Math.min(a, b), Math.max(a, b)].map((value) => Math.fround(`${value}e${power}`)),
    ),
  );
});

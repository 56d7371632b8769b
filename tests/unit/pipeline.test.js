import { expect, test } from 'vitest';
import { reduction } from '../../src/steps/reductions/schema.js';
import { by, count, first, maxN, mean, where } from '../../src/steps/reductions/reductions.js';
import { points, shade } from '../../src/steps/built-in.js';
import { checkSteps } from '../../src/steps/registry.js';
import { checkView } from '../../src/core/view.js';

test('builders make plain JSON', () => {
  expect(points({ x: 'a', y: 'b', agg: mean('v') })).toStrictEqual({
    op: 'points',
    x: 'a',
    y: 'b',
    agg: { type: 'mean', column: 'v' },
  });
  expect(shade()).toStrictEqual({ op: 'shade' });
  expect(where(first())).toStrictEqual({ type: 'where', selector: { type: 'first' } });
  expect(by('k', { modulo: 4 })).toStrictEqual({ type: 'by', column: 'k', modulo: 4 });
  expect(by('k', count(), { modulo: 4 })).toStrictEqual({
    type: 'by',
    column: 'k',
    reduction: { type: 'count' },
    modulo: 4,
  });
});

test.each([
  ['count', count()],
  [' count( ) ', count()],
  ['mean(arrival delay)', mean('arrival delay')],
  ['mean("delay (min)")', mean('delay (min)')],
  ['by(state, where(maxN(v, 2), w))', by('state', where(maxN('v', 2), 'w'))],
  ['{"type": "by", "column": "k", "modulo": 3}', by('k', { modulo: 3 })],
])('the attribute %s is a reduction', (text, expected) => {
  expect(reduction.fromText(text)).toEqual(expected);
});

test.each(['mean(v', 'mean(a, b)', 'mean(v))', ''])('the attribute "%s" is refused, and quoted', (text) => {
  expect(() => checkSteps([points({ x: 'x', y: 'y', agg: reduction.fromText(text) })])).toThrow(
    `not "${text}"`,
  );
});

test('time ranges take Dates, and survive JSON', () => {
  const view = { width: 1, height: 1, xRange: [new Date(5), new Date(1000)] };
  expect(checkView(view).xRange).toEqual([5, 1000]);
  expect(checkView(JSON.parse(JSON.stringify(view))).xRange).toEqual([5, 1000]);
});

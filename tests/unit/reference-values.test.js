// Most tests of results rest on this comparison.
import { expect, test } from 'vitest';
import { firstDifference } from '../../bench/reference-values.ts';

const grid = (data, more) => ({ kind: 'grid', width: 2, data, ...more });
const image = (data) => ({ kind: 'image', data });
const table = (type, values) => ({ kind: 'table', columns: { v: { type, values } } });
const list = (...items) => ({ kind: 'list', items });
const named = (grids) => ({ kind: 'grids', grids });

test.each([
  [grid([1, 2]), grid([1, 3]), 'result.data[1] is 2, not 3 (1 of 2 differ)'],
  [grid([1, 0]), grid([1, null]), 'result.data[1] is 0, not NaN (1 of 2 differ)'],
  [grid([NaN]), grid([0]), 'result.data[0] is NaN, not 0 (1 of 1 differ)'],
  [grid([1, 2, 3]), grid([1, 2]), 'result.data.length is 3, not 2'],
  [grid([1], { width: 1 }), grid([1]), 'result.width is 1, not 2'],
  [grid([], { categories: ['a'] }), grid([], { categories: ['b'] }), 'result.categories[0] is a, not b'],
  [grid([]), grid([], { categories: ['b'] }), 'result.categories is undefined, not b'],
  [grid([]), image([]), 'result.kind is grid, not image'],
  [image([9, 9, 9, 1]), image([0, 0, 0, 0]), 'result.data[3] is 1, not 0 (1 of 4 differ)'],
  [table('int32', [1]), table('float64', [1]), 'result.v.type is int32, not float64'],
  [table('int32', [1]), table('int32', [2]), 'result.v[0] is 1, not 2'],
  [table('float64', [1]), table('float64', [2]), 'result.v[0] is 1, not 2 (1 of 1 differ)'],
  [list(), list(grid([])), 'result.length is 0, not 1'],
  [list(grid([1])), list(grid([2])), 'result[0].data[0] is 1, not 2 (1 of 1 differ)'],
  [named({ a: grid([]) }), named({ b: grid([]) }), 'result.names[0] is a, not b'],
  [named({ a: grid([1]) }), named({ a: grid([2]) }), 'result.a.data[0] is 1, not 2 (1 of 1 differ)'],
])('%j differs from %j', (got, want, difference) => expect(firstDifference(got, want)).toBe(difference));

test('missing values, transparent pixels and members that are not asked for agree', () => {
  expect(firstDifference(grid(Float64Array.of(1, NaN), { depth: 1 }), grid([1, null]))).toBeUndefined();
  expect(firstDifference(image([9, 9, 9, 0]), image([0, 0, 0, 0]))).toBeUndefined();
});

test.each([
  [{ absolute: 2 }, true],
  [{ absolute: 1, relative: 0.01 }, true],
  [{ absolute: 1, mayDiffer: 1 }, true],
  [{ absolute: 1 }, false],
  [{ relative: 0.01, mayDiffer: 1 }, false],
])('within %j is %s', (tolerance, agrees) => {
  expect(firstDifference(grid([2, 102]), grid([1, 100]), tolerance) === undefined).toBe(agrees);
});

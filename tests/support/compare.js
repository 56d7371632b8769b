import { expect } from 'vitest';
import { firstDifference } from '../../bench/reference-values.ts';

/** Compares results by the rule of the reference files. In `expected`, null and NaN both mean missing. */
export function expectResult(got, expected, tolerance) {
  expect(firstDifference(got, expected, tolerance)).toBeUndefined();
}

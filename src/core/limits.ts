import { PixelfoldError } from './errors.js';
import type { CheckedInput } from './input.js';

/** Row indexes are 32-bit integers, and a float64 column of this length is more than a browser will allocate. */
const MAX_ROWS = 1_000_000_000;

/** Before any column is converted or scanned. */
export function checkRows(input: CheckedInput, op: string): void {
  const length =
    input.kind === 'table'
      ? input.length
      : input.kind === 'mesh'
        ? Math.max(input.vertices.length, input.triangles.length)
        : 0;
  if (length <= MAX_ROWS) return;
  const [has, most] = [length, MAX_ROWS].map((count) => count.toLocaleString('en'));
  throw new PixelfoldError(
    'too-large',
    `${op}: the table has ${has} rows, and the limit is ${most}. Split it.`,
  );
}

import { FileError, IN_PARTS } from './file-error.js';
import { checkMemory } from './memory.js';

const GIB = 2 ** 30;
/** The longest typed array in Node 20. */
export const MAX_FILE_BYTES = 4 * GIB;

const count = (value: number): string => value.toLocaleString('en-US');
const size = (bytes: number): string => `${count(Math.ceil((bytes / GIB) * 100) / 100)} GiB`;

const LIMITS = {
  rows: { most: 1_000_000_000, show: count, claim: 'it has % rows' },
  columns: { most: 100_000, show: count, claim: 'it has % columns' },
  fileBytes: { most: MAX_FILE_BYTES, show: size, claim: 'it holds % or more' },
  tableBytes: { most: 32 * GIB, show: size, claim: 'its columns would take % or more' },
  /** Just under the longest string in V8. */
  stringBytes: { most: 0.49 * GIB, show: size, claim: 'it has % of text in one piece' },
  /** Arrow's offsets have 31 bits. */
  geometryBytes: { most: 2 * GIB - 1, show: size, claim: 'its geometries take % or more' },
  pixels: { most: 2 ** 28, show: count, claim: 'it has % pixels' },
};

const CURES: Partial<Record<keyof typeof LIMITS, string>> = {
  rows: IN_PARTS,
  fileBytes: IN_PARTS,
  tableBytes: IN_PARTS,
  stringBytes: 'Save it with a line for each row, as JSON Lines or CSV, or as Parquet.',
};

/** Call it before allocating. */
export function checkLimit(limit: keyof typeof LIMITS, amount: number): void {
  const { most, show, claim } = LIMITS[limit];
  if (!(amount > most)) return;
  const cure = CURES[limit] ? ` ${CURES[limit]}` : '';
  throw new FileError(
    'too-large',
    `${claim.replace('%', show(amount))}, and the limit is ${show(most)}.${cure}`,
  );
}

/** Before allocating all the columns of a table. */
export function checkTableBytes(bytes: number): void {
  checkLimit('tableBytes', bytes);
  checkMemory(bytes);
}

/** For formats that store most cells as a float64. */
export function checkTableSize(rows: number, columns: number): void {
  checkLimit('columns', columns);
  checkLimit('rows', rows);
  checkTableBytes(rows * columns * 8);
}

/** Deflate reaches 1,032 to 1 on one repeated byte. Tables reach 3 to 20, and very dull ones 200. */
const MAX_EXPANSION = 500;
const FREE_EXPANSION_BYTES = 2 ** 28;

export const expandsTooMuch = (consumed: number, expanded: number): boolean =>
  expanded > Math.max(FREE_EXPANSION_BYTES, MAX_EXPANSION * consumed);

/** A bomb is told by how fast it grows. */
export function checkExpansion(consumed: number, expanded: number): void {
  if (!expandsTooMuch(consumed, expanded)) return;
  throw new FileError(
    'too-large',
    `it expands more than ${MAX_EXPANSION} times, which is the limit beyond ${size(FREE_EXPANSION_BYTES)}. Unpack it first.`,
  );
}

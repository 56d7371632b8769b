import { NumberReader } from './cell-numbers.js';
import { TimeReader } from './cell-times.js';

const MISSING = new Set([
  '',
  ...'NA na N/A n/a N.A. n.a. <NA> NaN nan NAN -NaN -nan NaT null Null NULL (null) None \\N'.split(' '),
  // What spreadsheets save for a formula without a result.
  ...'#N/A #NA #DIV/0! #VALUE! #REF! #NUM! #NAME? #NULL!'.split(' '),
]);

export const isMissing = (cell: string): boolean => MISSING.has(cell);

export function parseBoolean(cell: string): boolean | undefined {
  const word = cell.toLowerCase();
  return word === 'true' || word === 'false' ? word === 'true' : undefined;
}

/** Whether a cell is a number or a time in some reading, and so no name or title. */
export const isValue = (cell: string): boolean =>
  /\d/.test(cell) &&
  (new NumberReader(undefined, true).parse(cell) ?? new TimeReader().parse(cell)) !== undefined;

// What the first lines of a file show of its columns.
import { isMissing, isValue } from '../text/cell-words.js';
import { hasContent, splitRows } from './split.js';

/** How many rows are enough to show a pattern. */
export const TELLING_ROWS = 50;

export interface Row {
  /** Counted from the start of the sample, from 0. */
  line: number;
  cells: string[];
}

export interface Layout {
  delimiter: string;
  /** The lines of the sample above the header, or above the data if there is no header. */
  titleLines: number;
  lacksHeader?: boolean;
  /** A later line that could be the header as well, counted from 0. */
  rivalLine?: number;
  /** Whether the header looks like the data below it. */
  mayBeData?: boolean;
}

export function rowsOf(sample: string, delimiter: string): Row[] {
  let line = 0;
  return splitRows(sample, delimiter).rows.flatMap((cells) => {
    const row = { line, cells: cells.map((cell) => cell.trim()) };
    line += cells
      .join('')
      .replace(/\r+\ufeff?$/, '')
      .split(/\r+\n?|\n/).length;
    return hasContent(cells) ? [row] : [];
  });
}

/** As NumPy, MATLAB and point cloud programs mark them. `#N/A` is a cell. */
export const isComment = ({ cells }: Row): boolean => /^(#|%|\/\/)/.test(cells[0]) && !isMissing(cells[0]);

/** The lower rows, which are data whatever stands above them. */
export const bodyOf = (rows: Row[]): Row[] =>
  rows.slice(Math.max(Math.ceil(rows.length / 2), rows.length - TELLING_ROWS));

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The columns that mostly hold numbers or times. */
export function valueColumns(rows: Row[]): number[] {
  // By column, how many more values than words it has.
  const surplus: number[] = [];
  for (const { cells } of rows) {
    for (const [column, cell] of cells.entries()) {
      surplus[column] ??= 0;
      if (!isMissing(cell)) surplus[column] += isValue(cell) ? 1 : -1;
    }
  }
  return [...surplus.keys()].filter((column) => surplus[column] > 0);
}

/** Words only, or words and years that count up. */
export function isNames({ cells }: Row): boolean {
  const values = cells.filter(isValue);
  const isYear = (cell: string, i: number): boolean =>
    /^(19|20)\d\d$/.test(cell) && (i === 0 || cell > values[i - 1]);
  return values.length === 0 || (values.length > 1 && values.every(isYear));
}

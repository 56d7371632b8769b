// Finds the rows at the end of a file that are no data.
import { NumberReader } from '../text/cell-numbers.js';
import { isValue } from '../text/cell-words.js';

/** How many rows at the end are looked at. */
export const MAX_FOOTER_ROWS = 50;

const TOTAL =
  /^(grand |sub)?(totals?|totale|totaal|sum|summe|summa|somme|suma|gesamt|razem|итого|всего|合計|合计|总计|합계):?$/i;

/**
 * How many of the last rows are notes: remarks in the first cell alone, set apart by an empty row or marked with #.
 * `numbers` are the rows' places in the file.
 */
export function countNotes(rows: string[][], numbers: number[], width: number): number {
  const isRemark = ([first, ...rest]: string[]): boolean =>
    !isValue(first.trim()) && rest.every((cell) => cell.trim() === '');
  const lastData = rows.findLastIndex((cells) => !isRemark(cells));
  if (width < 2 || lastData < 0) return 0;
  // A name with empty cells after it could be data, unless that column holds values.
  const couldBeData = (cells: string[]): boolean =>
    cells.length === width && !isValue(rows[lastData][0].trim()) && !/:\s|\s.+\s/.test(cells[0].trim());
  const startsNotes = (i: number): boolean =>
    (numbers[i] > numbers[i - 1] + 1 || /^#\s/.test(rows[i][0])) && !couldBeData(rows[i]);
  for (let i = lastData + 1; i < rows.length; i++) if (startsNotes(i)) return rows.length - i;
  return 0;
}

export const isLabelledTotal = (cells: string[]): boolean => cells.some((cell) => TOTAL.test(cell.trim()));

/** Whether a cell is the sum of a column, as far as the rounding of what a spreadsheet shows allows. */
export function isSumOf(cell: string, values: Float64Array): boolean {
  const sum = values.reduce((total, value) => total + value, 0);
  const isNear = (total = NaN): boolean => sum !== 0 && Math.abs(total - sum) <= Math.abs(sum) / 200;
  return (
    values.length > 1 &&
    (['.', ','] as const).some((mark) => isNear(new NumberReader(mark, true).parse(cell)))
  );
}

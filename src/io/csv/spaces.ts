// Finds a table whose cells are parted by spaces. A single column of text has spaces too, so the evidence must be good.
import { TimeReader } from '../text/cell-times.js';
import { isValue } from '../text/cell-words.js';
import { countsRows, startQuoted, uncommented } from './header.js';
import { bodyOf, isComment, isNames, median, rowsOf, valueColumns, type Layout, type Row } from './sample.js';
import { SPACES } from './split.js';

export interface SpacedLayout extends Layout {
  hasOnlyValues: boolean;
}

/** `isDeclared` if the user said that spaces part the cells. */
export function findSpacedLayout(sample: string, isDeclared: boolean): SpacedLayout | undefined {
  // Two spaces are padding, unless the rows are even only with an empty cell between them.
  const delimiters = isDeclared && !/ {2}|^ /m.test(sample) ? [' '] : [SPACES, ' '];
  for (const delimiter of delimiters) {
    const layout = layoutWith(delimiter, sample, isDeclared);
    if (layout) return layout;
  }
  return undefined;
}

/** Such as `13 Feb 2001`, `Room 4` or `5 kg` in every row. */
function isOneColumn(body: Row[], columns: number[]): boolean {
  if (columns.length === 0) return true;
  if (body.every(({ cells }) => new TimeReader().parse(cells.join(' ')) !== undefined)) return true;
  const words = new Set(body.map(({ cells }) => cells.toSpliced(columns[0], 1).join(' ')));
  return columns.length === 1 && body.length > 1 && words.size === 1;
}

function layoutWith(delimiter: string, sample: string, isDeclared: boolean): SpacedLayout | undefined {
  const all = rowsOf(sample, delimiter);
  const rows = all.filter((row) => !isComment(row));
  const body = rows.length > 1 ? bodyOf(rows) : rows;
  const width = median(body.map(({ cells }) => cells.length));
  if (all.length < 2 || !(width > 1)) return undefined;
  const fits = ({ cells }: Row): boolean => cells.length === width;
  const columns = valueColumns(body);
  const hasOnlyValues = columns.length === width;
  if (isDeclared && columns.length === 0)
    return rows.every(fits) ? { delimiter, titleLines: rows[0].line, hasOnlyValues } : undefined;

  const isData = (row: Row): boolean =>
    fits(row) &&
    2 * columns.filter((column) => isValue(row.cells[column])).length >= columns.length &&
    (row.cells.every(isValue) || !isNames(row));
  const start = rows.findIndex(isData);
  const data = rows.slice(start);
  if (start < 0 || (!isDeclared && isOneColumn(data.slice(0, 50), columns))) return undefined;
  // Among numbers, a few uneven rows are faults, which are reported when they are reached.
  const allowedMisfits = hasOnlyValues ? data.length / 10 : 0;
  if (data.filter((row) => !fits(row)).length > allowedMisfits) return undefined;

  // A number alone on the first line counts the rows. Any other line of numbers is data, and must not be passed over.
  const titles = rows.slice(0, start).filter(({ cells }, i) => i > 0 || !/^\d+$/.test(cells.join(' ')));
  if (titles.some(({ cells }) => cells.every(isValue))) return undefined;
  const found = { delimiter, hasOnlyValues };
  const last = titles.at(-1);
  if (last && fits(last) && isNames(last)) {
    // The lower of two such rows may hold units.
    const upper = titles.at(-2);
    return upper && fits(upper) && isNames(upper) && upper.line === last.line - 1
      ? { ...found, titleLines: upper.line, rivalLine: last.line }
      : { ...found, titleLines: last.line };
  }
  if (last?.cells.length === width - 1 && isNames(last)) {
    const isQuoted = startQuoted(sample.split('\n').slice(last.line).join('\n'));
    if (isQuoted || (width > 2 && countsRows(data.map(({ cells }) => cells[0]))))
      return { ...found, titleLines: last.line };
  }
  // Without a header of their own, words above may name a single column, such as one of telephone numbers.
  const hasFractions = hasOnlyValues && data[0].cells.some((cell) => /\.\d/.test(cell));
  if (last && !(hasFractions && last.cells.length > 1)) return undefined;

  const above = all[all.indexOf(data[0]) - 1];
  const names = above && /^(#|\/\/)/.test(above.cells[0]) && uncommented(above.cells, data[0].cells);
  if (names && names.length === width && isNames(above) && names[0] !== '#')
    return { ...found, titleLines: above.line };
  // Such as a colour, #ff0000.
  if (above && isComment(above) && isData(above) && /\w/.test(above.cells[0])) return undefined;
  return { ...found, titleLines: data[0].line, lacksHeader: true };
}

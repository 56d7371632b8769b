// Finds a table whose cells are parted by spaces. A single column of text has spaces too, so the evidence must be good.
import { TimeReader } from '../text/cell-times.js';
import { isValue } from '../text/cell-words.js';
import { countsRows, hasRowNames, startQuoted, uncommented } from './header.js';
import {
  bodyOf,
  isComment,
  isNames,
  median,
  rowsOf,
  TELLING_ROWS,
  valueColumns,
  type Layout,
  type Row,
} from './sample.js';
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

/** Such as `Net sales`. The names of several columns are mostly written alike. */
const isOneName = ({ cells }: Row): boolean => /^\p{Lu}\p{Ll}+( \p{Ll}+)+$/u.test(cells.join(' '));

/** The sample as one delimiter parts it. */
interface Parted {
  sample: string;
  delimiter: string;
  /** With comments. */
  all: Row[];
  data: Row[];
  /** The rows above the data, other than comments. */
  titles: Row[];
  width: number;
  /** Whether each row may as well be a single number or text. */
  mayBeWhole: boolean;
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
  const first = data.slice(0, TELLING_ROWS);
  if (start < 0 || (!isDeclared && isOneColumn(first, columns))) return undefined;
  const mayBeWhole = !isDeclared && (!hasOnlyValues || first.every(({ cells }) => isValue(cells.join(' '))));
  // Among numbers, a few uneven rows are faults, which are reported when they are reached.
  const allowedMisfits = hasOnlyValues && !mayBeWhole ? Math.round(data.length / 6) : 0;
  if (data.filter((row) => !fits(row)).length > allowedMisfits) return undefined;

  // A number alone on the first line counts the rows. Any other line of numbers is data, and must not be passed over.
  const titles = rows.slice(0, start).filter(({ cells }, i) => i > 0 || !/^\d+$/.test(cells.join(' ')));
  if (titles.some(({ cells }) => cells.every(isValue))) return undefined;
  const parted = { sample, delimiter, all, data, titles, width, mayBeWhole };
  const header = headerAmongTitles(parted) ?? headerAmongComments(parted);
  return header && { ...header, delimiter, hasOnlyValues };
}

type Header = Omit<Layout, 'delimiter'>;

function headerAmongTitles({
  sample,
  delimiter,
  data,
  titles,
  width,
  mayBeWhole,
}: Parted): Header | undefined {
  const [last, upper] = titles.toReversed();
  if (!last || !isNames(last) || (mayBeWhole && isOneName(last))) return undefined;
  if (last.cells.length === width) {
    // The lower of two such rows may hold units.
    const isPair = upper?.cells.length === width && isNames(upper) && upper.line === last.line - 1;
    return isPair ? { titleLines: upper.line, rivalLine: last.line } : { titleLines: last.line };
  }
  const rows = data.map(({ cells }) => cells);
  const isQuoted = startQuoted(sample.split('\n').slice(last.line).join('\n'));
  const mayNameRows = isQuoted || countsRows(rows.map(([name]) => name));
  return mayNameRows && hasRowNames(last.cells, rows, delimiter, isQuoted)
    ? { titleLines: last.line }
    : undefined;
}

/** Or else that there is none. Undefined if words above may name a single column, such as one of telephone numbers. */
function headerAmongComments({ all, data: [first], titles, width }: Parted): Header | undefined {
  const areMeasures = first.cells.every(isValue) && first.cells.some((cell) => /\.\d/.test(cell));
  const last = titles.at(-1);
  if (last && !(areMeasures && last.cells.length > 1)) return undefined;
  const above = all[all.indexOf(first) - 1];
  if (above && /^(#|\/\/)/.test(above.cells[0])) {
    const names = uncommented(above.cells, first.cells);
    if (names.length === width && isNames(above) && names[0] !== '#') return { titleLines: above.line };
    // It may be data that starts with a colour, such as #ff0000.
    if (above.cells.length === width && /\w/.test(above.cells[0])) return undefined;
  }
  return { titleLines: first.line, lacksHeader: true };
}

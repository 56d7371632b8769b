// Finds the delimiter and the header in the first lines of a file.
import { isWkt } from '../../core/geometry/wkt.js';
import { isMissing, isValue } from '../text/cell-words.js';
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
import { findSpacedLayout } from './spaces.js';
import type { FileOptions } from '../file-options.js';

const DELIMITERS = [',', '\t', ';', '|'];

const isWholeWkt = (line: string): boolean => isWkt(line) && /^[^\t"]*(\)|EMPTY)\s*$/i.test(line);

export function findLayout(sample: string, file: FileOptions): Layout {
  const [first, ...rest] = sample.trim().split('\n');
  // One column of WKT is often written without quotes, and its commas and spaces part no cells.
  const isWktColumn = (isWkt(first) || !/[,;\t|]/.test(first)) && rest.some(isWholeWkt);
  if (isWktColumn && !file.delimiter && rest.slice(0, -1).every((line) => !line.trim() || isWholeWkt(line)))
    return { delimiter: '\t', titleLines: 0, lacksHeader: file.headerRow === undefined && isWkt(first) };
  const layout = delimitedLayout(sample, file);
  const spaced = file.delimiter === ' ' ? findSpacedLayout(sample, true) : undefined;
  const found = file.delimiter ? spaced : spacesInstead(sample, layout.delimiter);
  if (!found) return layout;
  if (file.headerRow === undefined) return found;
  return {
    delimiter: found.delimiter,
    titleLines: file.headerRow === 0 && found.lacksHeader ? found.titleLines : 0,
  };
}

/** Spaces part the cells if `delimiter` does not, or if it only cuts through values, as in `1,5 2,5`. */
function spacesInstead(sample: string, delimiter: string): Layout | undefined {
  const body = bodyOf(rowsOf(sample, delimiter));
  const width = median(body.map(({ cells }) => cells.length)) ?? 1;
  if (width > 1 && valueColumns(body).length >= width) return undefined;
  const spaced = findSpacedLayout(sample, false);
  if (!spaced || width === 1) return spaced;
  const [header] = rowsOf(sample.split('\n')[spaced.titleLines], delimiter);
  return spaced.hasOnlyValues && (spaced.lacksHeader || header.cells.length === 1) ? spaced : undefined;
}

function delimitedLayout(sample: string, { delimiter, headerRow, decimal }: FileOptions): Layout {
  const tables = (delimiter ? [delimiter] : DELIMITERS).map((each) => ({
    delimiter: each,
    rows: rowsOf(sample, each),
  }));
  const best = (score: (rows: Row[], delimiter: string) => number): (typeof tables)[number] => {
    const scores = tables.map((table) => score(table.rows, table.delimiter));
    return tables[scores.indexOf(Math.max(...scores))];
  };
  const fromTop = best((all, each) => {
    const rows = all.slice(0, TELLING_ROWS);
    const score = regularity(rows);
    if (rows[0]?.cells.length > 1) return score + rows.length;
    if (each === decimal) return -1;
    // Without the header's support, it takes most rows to show a delimiter rather than punctuation.
    return score > rows.length / 2 ? score : 0;
  });
  if (headerRow !== undefined) return { delimiter: fromTop.delimiter, titleLines: 0 };

  // A title may hold any punctuation, so the delimiter that fits the whole sample is tried first.
  for (const { delimiter, rows } of new Set([best(regularity), fromTop])) {
    const header = headerBelowTitles(rows);
    if (header > 0)
      return { delimiter, titleLines: rows[header].line, ...headerAmbiguities(rows.slice(header)) };
    const data = dataBelowComments(rows);
    if (data) return { delimiter, titleLines: data.line, lacksHeader: true };
  }
  return { delimiter: fromTop.delimiter, titleLines: 0, ...headerAmbiguities(fromTop.rows) };
}

/** How many rows have the same number of cells. Among equals, more values win, and then more cells. */
function regularity(rows: Row[]): number {
  const counts = new Map<number, number>();
  for (const { cells } of rows)
    if (cells.length > 1) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  if (counts.size === 0) return 0;
  const cells = rows.slice(-5).flatMap((row) => row.cells.slice(0, 100));
  const valueShare = cells.filter(isValue).length / cells.length;
  return Math.max(...[...counts].map(([width, count]) => count - (1 - valueShare) / 2 - 0.01 / width));
}

const filled = (cells: string[]): string[] => cells.filter((cell) => cell !== '');
const extentOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell !== '') + 1;

/** Whether a row has names where the rows below have values. */
function namesValues(row: Row, columns: number[]): boolean {
  // The first column may be an index without a name.
  const named = columns.filter((column) => column > 0 || row.cells[0] !== '');
  return named.length > 0 && named.every((column) => !isMissing(row.cells[column] ?? '')) && isNames(row);
}

/** The index of the header if all above it is clearly no part of the table, and otherwise 0. */
function headerBelowTitles(rows: Row[]): number {
  const body = bodyOf(rows);
  const width = median(body.map(extentOf));
  if (!(width > 1)) return 0;
  const isTitle = (row: Row): boolean =>
    extentOf(row) < width || filled(row.cells).length <= width / 2 - (row.cells[0] === '' ? 0.5 : 0);
  const columns = valueColumns(body);
  const isRemark = (row: Row, i: number): boolean =>
    row.cells[0].startsWith('#') && i + 1 < rows.length && (isComment(rows[i + 1]) || isNames(rows[i + 1]));
  const index = rows.findIndex((row, i) => !isTitle(row) && !(columns.length > 0 && isRemark(row, i)));
  if (index <= 0 || index === rows.length - 1) return 0;
  const above = rows.slice(0, index);
  const header = rows[index];
  const last = above[index - 1];
  const standsApart = header.line > last.line + 1;
  if (columns.length > 0) {
    // The row above may be the header itself, with some of its names left empty.
    const isRival =
      !standsApart &&
      last.cells.length >= width &&
      !/^#|:$/.test(last.cells[0]) &&
      namesValues(last, columns);
    return namesValues(header, columns) && !isRival ? index : 0;
  }
  // With no column of values, a header is told only by an empty line above it, or by titles of a single cell.
  const isLoneCell = (row: Row): boolean => extentOf(row) === 1 && row.cells.length > 2;
  return isNames(header) && (standsApart || above.every(isLoneCell)) ? index : 0;
}

/** The first row of data, if there is nothing above it but comments that are too short to be the header. */
function dataBelowComments(rows: Row[]): Row | undefined {
  const index = rows.findIndex((row) => !isComment(row));
  if (index <= 0) return undefined;
  const { cells } = rows[index];
  const columns = valueColumns(rows.slice(index, index + TELLING_ROWS));
  const isData =
    columns.length > 0 && columns.every((column) => isValue(cells[column] ?? '')) && !isNames(rows[index]);
  return isData && rows.slice(0, index).every((row) => row.cells.length < cells.length)
    ? rows[index]
    : undefined;
}

function headerAmbiguities(rows: Row[]): Pick<Layout, 'rivalLine' | 'mayBeData'> {
  if (rows.length < 2) return {};
  const [header, ...below] = rows;
  const columns = valueColumns(bodyOf(rows));
  const isRival = (row: Row, i: number): boolean =>
    columns.length > 0
      ? namesValues(row, columns)
      : i === 0 && filled(row.cells).length > filled(header.cells).length;
  return {
    rivalLine: below.slice(0, TELLING_ROWS).find(isRival)?.line,
    mayBeData: columns.length > 0 && columns.every((column) => isValue(header.cells[column] ?? '')),
  };
}

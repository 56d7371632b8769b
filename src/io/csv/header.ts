// Headers that are not simply one name above each column.
import { isValue } from '../text/cell-words.js';

/** "# of items" and "#1" are names. */
const COMMENT_MARK = /^(#+|\/\/)\s*(?=[\p{L}_])(?!of\s)/u;

/** Takes the mark off a header that is written as a comment. `data` is a row below it. */
export function uncommented(header: string[], data: string[] = []): string[] {
  const [first, ...rest] = header;
  if (/^(#+|\/\/)$/.test(first.trim())) return rest.length === data.length ? rest : header;
  const isInUse = rest.some((cell) => cell.includes('#')) || data[0]?.startsWith('#');
  return isInUse ? header : [first.trim().replace(COMMENT_MARK, ''), ...rest];
}

/** From 1 as in R, or from 0 as in pandas. */
export const countsRows = (cells: string[]): boolean =>
  cells.length > 1 && [0, 1].some((first) => cells.every((cell, i) => cell === String(first + i)));

/** Whether two lines start with a quote, as R's header and first row name do. */
export const startQuoted = (text: string): boolean => /^\s*".*\s+"/.test(text);

/** Whether the same two cells of every row could be one number, such as 1,200. */
const splitsThousands = (rows: string[][]): boolean =>
  rows[0].some((_, i) =>
    rows.every((cells) => /^-?\d{1,3} \d{3}(\.\d+)?\s*$/.test(`${cells[i]} ${cells[i + 1]}`)),
  );

/**
 * R writes no name above its row names. A stray delimiter in every row looks much the same, as in `Smith, Ann` or
 * `1,5`, so without R's quotes the first cells must look like names of rows, and the others like data.
 */
export function hasRowNames(
  header: string[],
  rows: string[][],
  delimiter: string,
  isQuoted: boolean,
): boolean {
  const names = rows.map(([first]) => first.trim());
  const isOneLonger =
    rows.every((cells) => cells.length === header.length + 1) && rows.some((cells) => cells.at(-1)?.trim());
  if (!isOneLonger || new Set(names).size < names.length) return false;
  if (isQuoted) return true;
  if (header.length < 2 || rows.length < 2 || !(countsRows(names) || !names.some(isValue))) return false;
  if (!/[, ]/.test(delimiter)) return true;
  const splitsPhrase =
    rows.some((cells) => cells[1].startsWith(' ')) || !rows[0].some((cell) => isValue(cell.trim()));
  return !splitsPhrase && !splitsThousands(rows);
}

import Papa from 'papaparse';
import { checkHeap } from '../memory.js';
import { ADDED_LINE_FEED } from '../text/text.js';

/** The delimiter that is any run of spaces and tabs. */
export const SPACES = ' \t';

export const hasContent = (cells: string[]): boolean => cells.some((cell) => cell.trim() !== '');

export interface Split {
  rows: string[][];
  /** The index of the first row with a misplaced or open quote. */
  faultyRow?: number;
  /** The start of a row that is not over yet. */
  rest: string;
}

/**
 * Splits text that starts at a row. With `more` to follow, an unfinished last row is left over. A row's last cell keeps
 * the CR of its line end, as padding.
 */
export function splitRows(text: string, delimiter: string, more = false): Split {
  if (text.length > LONG_TEXT) checkHeap(heapFor(text, delimiter[0]));
  const input = withoutPadding(text, delimiter);
  const { data, errors, meta }: Papa.ParseResult<string[]> = new Papa.Parser({
    delimiter: delimiter[0],
    newline: '\n',
  }).parse(input, 0, more);
  // An error in the unfinished last row is ignored, since the next call reads that row whole.
  const fault = errors.find(({ row = 0 }) => !more || row < data.length);
  const rows = input.includes(ADDED_LINE_FEED)
    ? data.map((cells) => cells.map((cell) => cell.replaceAll(ADDED_LINE_FEED, '')))
    : data;
  return { rows, faultyRow: fault && (fault.row ?? 0), rest: more ? input.slice(meta.cursor) : '' };
}

/** Only a huge row, or a quote that is never closed, makes a text this long. */
const LONG_TEXT = 2 ** 22;
/** A string, its place in a row, and those of a trimmed copy. */
const CELL_BYTES = 48;
/** An unfinished row is split again when it has doubled, and is then copied. */
const TEXT_COPIES = 4;

function heapFor(text: string, delimiter: string): number {
  let cells = 0;
  for (let at = text.indexOf(delimiter); at >= 0; at = text.indexOf(delimiter, at + 1)) cells++;
  return CELL_BYTES * cells + TEXT_COPIES * text.length;
}

const OPEN_QUOTE = '"[^"]*(?:""[^"]*)*';

function withoutPadding(text: string, delimiter: string): string {
  if (delimiter === SPACES) return singleSpaced(text);
  return delimiter !== ' ' && text.includes(' "') ? unpadQuotes(text, delimiter) : text;
}

/** Removes spaces before opening quotes, which Papa Parse recognises only at the very start of a cell. */
function unpadQuotes(text: string, delimiter: string): string {
  const border = `[\\n\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}]`;
  // Cells without padding are matched too, so that nothing inside them is.
  const cell = new RegExp(
    `(?<=^|${border})(?:(${OPEN_QUOTE}"?)| +(${OPEN_QUOTE}")(?= *(?:${border}|\\r|$)))`,
    'g',
  );
  return text.replace(cell, '$1$2');
}

const QUOTED_OR_PADDING = new RegExp(
  `(?<![^ \\t\\n])(${OPEN_QUOTE}"?)|(?<![^\\n])[ \\t]+|[ \\t]+(?![^\\r\\n])|([ \\t]{2,}|\\t)`,
  'g',
);

/** Leaves one space between cells, and none at the ends of a line. */
export function singleSpaced(text: string): string {
  return text.replace(QUOTED_OR_PADDING, (_, quoted?: string, gap?: string) => quoted ?? (gap ? ' ' : ''));
}

import Papa from 'papaparse';

export const hasContent = (cells: string[]): boolean => cells.some((cell) => cell.trim() !== '');

export interface Split {
  rows: string[][];
  /** The index of the first row with a misplaced or open quote. */
  faultyRow?: number;
  /** The start of a row that is not over yet. */
  rest: string;
}

/** Splits text that starts at a row. With `more` to follow, an unfinished last row is left over. */
export function splitRows(text: string, delimiter: string, more = false): Split {
  const input = delimiter !== ' ' && text.includes(' "') ? unpadQuotes(text, delimiter) : text;
  const { data, errors, meta }: Papa.ParseResult<string[]> = new Papa.Parser({
    delimiter,
    newline: '\n',
  }).parse(input, 0, more);
  // An error in the unfinished last row is ignored, since the next call reads that row whole.
  const fault = errors.find(({ row = 0 }) => !more || row < data.length);
  return { rows: data, faultyRow: fault && (fault.row ?? 0), rest: more ? input.slice(meta.cursor) : '' };
}

/** Removes spaces before opening quotes, which Papa Parse recognises only at the very start of a cell. */
function unpadQuotes(text: string, delimiter: string): string {
  const border = `[\\n\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}]`;
  const open = '"[^"]*(?:""[^"]*)*';
  // Cells without padding are matched too, so that nothing inside them is.
  const cell = new RegExp(`(?<=^|${border})(?:(${open}"?)| +(${open}")(?= *(?:${border}|$)))`, 'g');
  return text.replace(cell, '$1$2');
}

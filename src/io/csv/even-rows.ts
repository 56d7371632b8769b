// The quick way through the bulk of a file: it notes where cells lie, and makes strings only of those that are asked for.
import type { Spans } from '../text/cell-column.js';
import { ADDED_LINE_FEED } from '../text/text.js';

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const LAST_ASCII = 126;
/** Only a huge cell makes a text longer, and `#starts` has room for a cell at every character. */
const MAX_CHARACTERS = 2 ** 22;

/** Rows that all have the same number of cells, some content, and quotes only around whole cells. */
export class EvenRows {
  length = 0;
  readonly #delimiter: number;
  readonly #width: number;
  #text = '';
  /** Where each cell starts, row by row, and then where the rest does. A delimiter or a line end lies between cells. */
  #starts = new Int32Array(0);

  constructor(delimiter: string, width: number) {
    this.#delimiter = delimiter.charCodeAt(0);
    this.#width = width;
  }

  /** Takes whole lines, in place of the earlier ones. False if they are not even, and need the general parser. */
  split(text: string): boolean {
    if (text.length > MAX_CHARACTERS || !text.endsWith('\n') || text.includes(ADDED_LINE_FEED)) return false;
    if (this.#starts.length <= text.length) this.#starts = new Int32Array(2 * text.length);
    this.#text = text;
    this.length = findCells(text, this.#delimiter, this.#width, this.#starts);
    for (let row = 0; row < this.length; row++) if (!this.#hasContent(row)) return false;
    return this.length > 0;
  }

  /** The start of a row whose quoted cell goes on in the next lines. */
  get rest(): string {
    return this.#text.slice(this.#starts[this.length * this.#width]);
  }

  /** Without quotes and padding, and null if it is empty. */
  cellAt(row: number, column: number): string | null {
    const index = row * this.#width + column;
    const cell = this.#text.slice(this.#starts[index], this.#starts[index + 1] - 1).trim();
    return (cell.charCodeAt(0) === QUOTE ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell) || null;
  }

  spansOf(column: number): Spans {
    const { length } = this;
    const starts = new Int32Array(length);
    const ends = new Int32Array(length);
    const text = this.#text;
    for (let row = 0, index = column; row < length; row++, index += this.#width) {
      const start = this.#starts[index];
      let end = this.#starts[index + 1] - 1;
      if (text.charCodeAt(end - 1) === CR) end--;
      const quotes = text.charCodeAt(start) === QUOTE ? 1 : 0;
      starts[row] = start + quotes;
      ends[row] = end - quotes;
    }
    return { text, starts, ends, cellAt: (row) => this.cellAt(row, column) };
  }

  #hasContent(row: number): boolean {
    const first = this.#text.charCodeAt(this.#starts[row * this.#width]);
    if (first > SPACE && first <= LAST_ASCII && first !== QUOTE && first !== this.#delimiter) return true;
    for (let column = 0; column < this.#width; column++) if (this.cellAt(row, column) !== null) return true;
    return false;
  }
}

/** Fills `starts`, and gives the number of finished rows, or 0 if they are not even. The text ends with a line end. */
function findCells(text: string, delimiter: number, width: number, starts: Int32Array): number {
  const { length } = text;
  let cells = 0;
  let rows = 0;
  for (let at = 0; at < length; at++) {
    starts[cells++] = at;
    let code = text.charCodeAt(at);
    if (code === QUOTE) {
      do {
        at = text.indexOf('"', at + 1) + 1;
        if (at === 0) return rows;
        code = text.charCodeAt(at);
      } while (code === QUOTE);
      if (code === CR && text.charCodeAt(at + 1) === LF) code = text.charCodeAt(++at);
    } else {
      while (code !== delimiter && code !== LF && code !== QUOTE) code = text.charCodeAt(++at);
    }
    if (code === delimiter) continue;
    if (code !== LF || cells !== ++rows * width) return 0;
  }
  starts[cells] = length;
  return rows;
}

import { quote } from '../../core/errors.js';
import { EvenRows } from './even-rows.js';
import { countNotes, isLabelledTotal, MAX_FOOTER_ROWS } from './footer.js';
import { hasRowNames, startQuoted, uncommented } from './header.js';
import { uniqueNames } from '../column-names.js';
import { findLayout } from './layout.js';
import type { Layout } from './sample.js';
import { hasContent, singleSpaced, SPACES, splitRows } from './split.js';
import { hasEscapedBytes, UNKNOWN_ENCODING } from '../text/encoding.js';
import type { FileOptions } from '../file-options.js';
import { checkLimit } from '../limits.js';
import type { TextFile } from '../text/text.js';

const SAMPLE_LINES = 1000;
const SAMPLE_CHARACTERS = 2 ** 18;
/** A row that is still open after this many characters has lost a quote. */
const LONGEST_ROW = 2 ** 27;
/** This much at the end is always split into strings, since it may hold a footer. */
const FOOTER_BYTES = 2 ** 17;

export interface Chunk {
  /** Even rows last only until the next chunk is asked for. */
  rows: string[][] | EvenRows;
  /** The number of each row in the file, counted from 1. */
  numbers: ArrayLike<number>;
  /** The byte reached. */
  end: number;
}

/** Splits delimited text into a header and rows of cells. */
export class CsvText {
  readonly names: string[];
  /** How many columns there are up to the last that the header names. */
  readonly namedColumns: number;
  readonly delimiter: string;
  readonly maxRows: number;
  /** Why the names may not be the right ones. */
  readonly parseWarning?: string;
  /** Whether the first cells were taken for names of rows, without the quotes that would show it. */
  readonly guessedRowNames: boolean;
  /** A last row that calls itself a total, and was therefore left out. */
  total?: string[];
  keepsTotal = false;
  readonly #text: TextFile;
  readonly #file: FileOptions;
  readonly #linesAbove: number;
  readonly #hasHeader: boolean;

  constructor(text: TextFile, file: FileOptions) {
    this.#text = text;
    this.#file = file;
    const declared = /^"?sep=(.)"?[,;\t]*\r*\ufeff?\n/i.exec(this.#sample(0));
    let skipped = declared ? 1 : 0;
    if (file.headerRow) skipped = file.headerRow - 1;
    else if (file.headerRow === 0 && file.dataRow) skipped = file.dataRow - 1;
    const layout = findLayout(this.#sample(skipped), { ...file, delimiter: file.delimiter ?? declared?.[1] });
    this.delimiter = layout.delimiter;
    this.#linesAbove = skipped + layout.titleLines;
    this.#hasHeader = file.headerRow !== 0 && !layout.lacksHeader;

    const sample = this.#sample(this.#linesAbove);
    const [first, ...below] = splitRows(sample, this.delimiter).rows.filter(hasContent);
    if (!first)
      throw new Error(file.headerRow ? `it ends before row ${file.headerRow}.` : 'it has no header row.');
    const data = below.filter((cells) => !this.#isComment(cells));
    const header = this.#hasHeader
      ? uncommented(first, data[0])
      : Array<string>(Math.max(first.length, ...data.map(({ length }) => length))).fill('');
    const isQuoted = startQuoted(sample);
    const namesRows = this.#hasHeader && hasRowNames(header, data, this.delimiter, isQuoted);
    if (namesRows) header.unshift('');
    checkLimit('columns', header.length);
    this.names = uniqueNames(header.map((cell) => cell.trim().replace(/\r+\n?/g, '\n')));
    this.namedColumns = header.findLastIndex((cell) => cell.trim() !== '') + 1;
    this.maxRows = text.countLines();

    this.guessedRowNames = namesRows && !isQuoted;
    this.parseWarning = this.#doubtOfNames(layout, skipped, data[0]);
  }

  /** The rows of data, a few thousand at a time. */
  *chunks(): Generator<Chunk> {
    const { dataRow = 0, footerRows } = this.#file;
    let awaitsHeader = this.#hasHeader;
    let rows: string[][] = [];
    let numbers: number[] = [];
    let fullRows = 0;
    let shortRows = 0;
    const mayBeEven = (first: number): boolean => !awaitsHeader && first >= dataRow && !footerRows;
    for (const batch of this.#batches(mayBeEven)) {
      if (batch.rows instanceof EvenRows) {
        const { first, end } = batch;
        shortRows += this.#checkWidths(rows, numbers);
        fullRows += batch.rows.length;
        if (rows.length > 0) yield { rows: rows.splice(0), numbers: numbers.splice(0), end };
        yield { rows: batch.rows, numbers: new Int32Array(batch.rows.length).map((_, i) => first + i), end };
        continue;
      }
      batch.rows.forEach((cells, i) => {
        if (!hasContent(cells)) return;
        if (awaitsHeader) awaitsHeader = false;
        else if (batch.first + i >= dataRow && !this.#isComment(cells)) {
          rows.push(cells);
          numbers.push(batch.first + i);
        }
      });
      const isLast = batch.end === this.#text.byteLength;
      // The last rows wait, since they may turn out to be the footer.
      const waiting = footerRows ?? (isLast ? this.#countFooter(rows, numbers) : MAX_FOOTER_ROWS);
      const count = Math.max(0, rows.length - waiting);
      const chunk = { rows: rows.slice(0, count), numbers: numbers.slice(0, count), end: batch.end };
      rows = rows.slice(count);
      numbers = numbers.slice(count);
      const short = this.#checkWidths(chunk.rows, chunk.numbers);
      fullRows += count - short;
      shortRows += short;
      const last = chunk.rows.at(-1);
      const endsInRow =
        isLast && footerRows === undefined && last !== undefined && last === batch.rows.at(-1);
      if (endsInRow && last.length < this.namedColumns && shortRows === 1 && fullRows > 0) {
        throw new Error(
          `it ends in the middle of row ${chunk.numbers.at(-1)}, so it was probably cut short. ` +
            'Set the option footerRows to 1 to leave that row out, or to 0 to keep it.',
        );
      }
      yield chunk;
    }
  }

  #doubtOfNames(
    { mayBeData, rivalLine }: Layout,
    skipped: number,
    firstRow: string[] = [],
  ): string | undefined {
    if (this.#text.encoding.isUnknown && this.names.some(hasEscapedBytes)) return UNKNOWN_ENCODING;
    if (mayBeData)
      return 'the row taken for the header looks like data. If it is, set the option headerRow to 0.';
    if (rivalLine !== undefined && !this.guessedRowNames) {
      const row = skipped + rivalLine + 1;
      return `row ${row} could be the header as well. If it is, set the option headerRow to ${row}.`;
    }
    if (this.#file.delimiter) return undefined;
    if (this.delimiter[0] === ' ')
      return 'spaces were taken to part the cells. If it has one column, set the option delimiter to ",".';
    const [named, given] = [this.names, firstRow].map(([cell = '']) => cell.trim().split(/ +/).length);
    return this.names.length === 1 && named > 1 && named === given
      ? 'each line was taken for one cell. If spaces part the cells, set the option delimiter to " ".'
      : undefined;
  }

  /** Programs that write spaces put comments between blocks of rows. */
  #isComment(cells: string[]): boolean {
    return this.delimiter === SPACES && cells[0].trim() === '#';
  }

  #countFooter(rows: string[][], numbers: number[]): number {
    const notes = countNotes(
      rows.slice(-MAX_FOOTER_ROWS),
      numbers.slice(-MAX_FOOTER_ROWS),
      this.names.length,
    );
    const last = rows.at(-1 - notes);
    this.total = !this.keepsTotal && last && isLabelledTotal(last) ? last : undefined;
    return notes + (this.total ? 1 : 0);
  }

  /** Refuses rows that are too long, and counts those that are too short. */
  #checkWidths(rows: string[][], numbers: number[]): number {
    const width = this.names.length;
    let short = 0;
    for (let i = 0; i < rows.length; i++) {
      const cells = rows[i];
      if (cells.length < this.namedColumns) short++;
      if (cells.length < width && this.delimiter === SPACES) {
        throw new Error(
          `row ${numbers[i]} has ${cells.length} of ${width} cells, and spaces do not show which are missing. If it is ` +
            'a note at the end, set the option footerRows. If each single space parts two cells, set delimiter to " ".',
        );
      }
      if (cells.length <= width || !hasContent(cells.slice(width))) continue;
      throw new Error(
        `row ${numbers[i]} has ${cells.length} cells, but the header has ${width}. If the names are in another ` +
          `row, set the option headerRow. If ${quote(this.delimiter[0])} does not part the cells, set delimiter.`,
      );
    }
    return short;
  }

  /** All rows from the header on, with the number of the first in the file. */
  *#batches(
    mayBeEven: (first: number) => boolean,
  ): Generator<{ rows: Chunk['rows']; first: number; end: number }> {
    const even = new EvenRows(this.delimiter, this.names.length);
    let first = this.#linesAbove + 1;
    let pending = '';
    let triedLength = 0;
    for (const { text, end } of this.#below(this.#linesAbove)) {
      const more = end < this.#text.byteLength;
      pending += text;
      // Waiting until a long row has doubled keeps the work linear.
      if (more && pending.length < 2 * triedLength) continue;
      if (
        end + FOOTER_BYTES < this.#text.byteLength &&
        mayBeEven(first) &&
        this.#splitEvenly(pending, even)
      ) {
        yield { rows: even, first, end };
        first += even.length;
        pending = even.rest;
        triedLength = pending.length;
        continue;
      }
      const { rows, faultyRow, rest } = splitRows(pending, this.delimiter, more);
      const fault = faultyRow ?? (rest.length > LONGEST_ROW ? rows.length : undefined);
      if (fault !== undefined) {
        const row = first + fault;
        const isLast = !more && fault === rows.length - 1;
        let hint = isLast ? ' The file may have been cut short.' : '';
        if (row === this.#linesAbove + 1) hint = ' If that row is a title, set the option headerRow.';
        throw new Error(`a quote in row ${row} is misplaced or never closed.${hint}`);
      }
      yield { rows, first, end };
      first += rows.length;
      pending = rest;
      triedLength = rest.length;
    }
  }

  #splitEvenly(text: string, even: EvenRows): boolean {
    return this.delimiter === SPACES
      ? !text.includes('#') && even.split(singleSpaced(text))
      : even.split(text);
  }

  /** The text's pieces without its first `lines`. */
  *#below(lines: number): Generator<{ text: string; end: number }> {
    for (const { text, end } of this.#text.pieces(true)) {
      let start = 0;
      for (; lines > 0 && start < text.length; lines--) start = text.indexOf('\n', start) + 1 || text.length;
      yield { text: text.slice(start), end };
    }
  }

  #sample(linesAbove: number): string {
    let sample = '';
    for (const { text } of this.#below(linesAbove)) if ((sample += text).length > SAMPLE_CHARACTERS) break;
    let end = Math.max(0, sample.search(/\S/));
    const limit = end + SAMPLE_CHARACTERS;
    for (let line = 0; line < SAMPLE_LINES && end < limit; line++)
      end = sample.indexOf('\n', end) + 1 || sample.length;
    return sample.slice(0, end);
  }
}

import Papa from 'papaparse';
import { showsDecimalComma } from './csv-cells.js';
import { startsAsJson } from './text.js';

const DELIMITERS = [',', '\t', ';', '|'];
const CHUNK_CHARACTERS = 2 ** 19;
const SAMPLE_ROWS = 50;

const hasContent = (cells: string[]): boolean => cells.some((cell) => cell.trim() !== '');

/** Splits delimited text into a header and rows of cells. */
export class CsvText {
  readonly names: string[];
  readonly maxRows: number;
  readonly decimalComma: boolean;
  readonly #text: string;
  readonly #delimiter: string;

  constructor(text: string) {
    if (startsAsJson(text.slice(0, 256))) throw new Error('it is JSON. Pass the parsed rows as the input.');
    const declared = /^"?sep=(.)"?\n/i.exec(text);
    this.#text = text.slice(declared?.[0].length);
    this.#delimiter = declared?.[1] ?? this.#guessDelimiter();
    const [header, ...sample] = this.#sample(this.#delimiter);
    if (!header) throw new Error('it has no header row.');
    this.names = uniqueNames(header);
    this.decimalComma =
      this.#delimiter !== ',' && sample.flat().some((cell) => showsDecimalComma(cell.trim()));
    this.maxRows = 0;
    for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) this.maxRows++;
  }

  get length(): number {
    return this.#text.length;
  }

  /** The rows below the header, a few thousand at a time, with the position reached in the text. */
  *chunks(): Generator<{ rows: string[][]; end: number }> {
    const parser = new Papa.Parser({ delimiter: this.#delimiter, newline: '\n' });
    let rowsBefore = 0;
    let headerSeen = false;
    for (let start = 0, size = CHUNK_CHARACTERS; start < this.length;) {
      const more = start + size < this.length;
      const result: Papa.ParseResult<string[]> = parser.parse(
        this.#text.slice(start, start + size),
        start,
        more,
      );
      this.#check(result, rowsBefore, more);
      const rows = result.data.filter(hasContent);
      if (!headerSeen) headerSeen = rows.shift() !== undefined;
      rowsBefore += result.data.length;
      if (result.meta.cursor === start) size *= 2;
      start = more ? result.meta.cursor : this.length;
      yield { rows, end: start };
    }
  }

  #check({ data, errors }: Papa.ParseResult<string[]>, rowsBefore: number, more: boolean): void {
    // A fault in the row that the chunk cut short is none, since the next chunk reads that row whole.
    const fault = errors.find(({ row = 0 }) => !more || row < data.length);
    if (fault)
      throw new Error(`a quote in row ${rowsBefore + (fault.row ?? 0) + 1} is misplaced or never closed.`);
    const width = this.names.length;
    const long = data.findIndex((cells) => cells.length > width && hasContent(cells.slice(width)));
    if (long < 0) return;
    throw new Error(
      `row ${rowsBefore + long + 1} has ${data[long].length} cells, but the header has ${width}. ` +
        'The first row must name every column.',
    );
  }

  #sample(delimiter: string): string[][] {
    const text = this.#text.slice(0, CHUNK_CHARACTERS).replace(/^\s*\n/, '');
    return Papa.parse<string[]>(text, { delimiter, newline: '\n', preview: SAMPLE_ROWS }).data.filter(
      hasContent,
    );
  }

  /** The delimiter that splits the most rows into the same number of cells, and then the one that gives most cells. */
  #guessDelimiter(): string {
    const scores = DELIMITERS.map((delimiter) => {
      const widths = this.#sample(delimiter).map((cells) => cells.length);
      const score = (width: number): number => widths.filter((other) => other === width).length - 1 / width;
      const best = Math.max(0, ...widths.filter((width) => width > 1).map(score));
      // Without the header's support, it takes most rows to show a delimiter rather than punctuation.
      return widths[0] > 1 ? best + widths.length : best > widths.length / 2 ? best : 0;
    });
    return DELIMITERS[scores.indexOf(Math.max(...scores))];
  }
}

function uniqueNames(header: string[]): string[] {
  const names = new Set<string>();
  header.forEach((cell, i) => {
    const base = cell.trim() || `column ${i + 1}`;
    let name = base;
    for (let copy = 2; names.has(name); copy++) name = `${base} ${copy}`;
    names.add(name);
  });
  return [...names];
}

// Turns a column of text cells into numbers, times, booleans or text, whichever loses nothing.
import { Float64, Int64, TimestampMicrosecond } from 'apache-arrow';
import { quote } from '../../core/errors.js';
import {
  booleanBuilder,
  fixedWidthBuilder,
  textBuilder,
  type ColumnBuilder,
} from '../../core/table/arrow-builders.js';
import { NumberReader, parseInt64 } from './cell-numbers.js';
import { TimeReader } from './cell-times.js';
import { isMissing, isValue, parseBoolean } from './cell-words.js';
import { PARSE_WARNING, ILLEGIBLE, metadataOf, type Metadata } from '../../core/table/metadata.js';
import { hasEscapedBytes, UNKNOWN_ENCODING } from './encoding.js';
import type { CellType, FileOptions } from '../file-options.js';

export type CellKind = CellType | 'integer';

/** A column takes the first of its kinds that reads all its cells. */
export const ALL_KINDS: CellKind[] = ['number', 'integer', 'time', 'boolean', 'text'];

const BUILDERS: Record<CellKind, (capacity: number) => ColumnBuilder> = {
  number: (capacity) => fixedWidthBuilder(new Float64(), capacity),
  integer: (capacity) => fixedWidthBuilder(new Int64(), capacity),
  time: (capacity) => fixedWidthBuilder(new TimestampMicrosecond(), capacity),
  boolean: booleanBuilder,
  text: textBuilder,
};

const EXPECTED: Partial<Record<CellKind, string>> = {
  number: 'a number',
  time: 'a time',
  boolean: 'true or false',
};

/** How many cells on each side show whether a word is a stray among values. */
const NEIGHBOURS = 10;
const ADD_TO_MISSING = 'If that stands for no value, add it to the option missing.';

/** Some of a column's cells, with null for empty ones. */
export interface Cells {
  /** The index of the first in the column. */
  start: number;
  cells: (string | null)[];
  /** The row of each in the file, counted from 1. */
  rows: ArrayLike<number>;
}

/** Some of a column's cells, as places in a text. */
export interface Spans {
  text: string;
  starts: Int32Array;
  ends: Int32Array;
  /** As `Cells` would have it. */
  cellAt(index: number): string | null;
}

export interface ColumnSetup extends Pick<FileOptions, 'decimal' | 'dateOrder' | 'yearCutoff' | 'missing'> {
  name: string;
  capacity: number;
  /** What the user says that the column is. A cell that does not fit is then an error. */
  declared?: CellType;
  kinds?: CellKind[];
  hasUnknownEncoding?: boolean;
  /** Whether a word in the first row may belong to the header. */
  hasHeader?: boolean;
}

export class CellColumn {
  readonly name: string;
  numbers: NumberReader;
  times: TimeReader;
  /** Whether the cells must be given again from the start, because those stored were read in the wrong way. */
  needsRereading = false;
  isEmpty = true;
  readonly #setup: ColumnSetup;
  readonly #missing?: Set<string>;
  #kinds: CellKind[];
  #builder?: ColumnBuilder;
  #parseWarning?: string;
  #isIllegible = false;
  /** The index of the furthest cell at which any kind has failed. The parse warning is about that cell. */
  #reached = -1;

  constructor(setup: ColumnSetup) {
    const { name, declared, kinds = ALL_KINDS, decimal, dateOrder, yearCutoff, missing } = setup;
    this.name = name;
    this.#setup = setup;
    this.#kinds = declared ? [declared] : kinds;
    this.#missing = missing && new Set(missing.map((word) => word.trim()));
    this.numbers = new NumberReader(decimal, declared !== undefined);
    this.times = new TimeReader(dateOrder, declared !== undefined, yearCutoff);
  }

  get kind(): CellKind {
    return this.#kinds[0];
  }

  get builder(): ColumnBuilder {
    return (this.#builder ??= BUILDERS[this.kind](this.#setup.capacity));
  }

  get centuryWarning(): string | undefined {
    return this.kind === 'time' ? this.times.centuryWarning : undefined;
  }

  get metadata(): Metadata {
    return metadataOf({
      [PARSE_WARNING]: this.kind === 'text' ? this.#parseWarning : this.centuryWarning,
      [ILLEGIBLE]: this.#isIllegible && UNKNOWN_ENCODING,
    });
  }

  add(batch: Cells): void {
    if (this.isEmpty) this.isEmpty = batch.cells.every((cell) => cell === null);
    while (!this.needsRereading) {
      const values = this.#parse(batch.cells);
      if (values.length === batch.cells.length) return this.builder.set(batch.start, values);
      this.#noteMisfit(batch, values.length);
      this.#kinds = this.#kinds.slice(1);
      if (this.#builder) this.#discardValues();
    }
  }

  /** A quicker `add`, which makes no string of a plain number. False if a cell is no number, and then none is stored. */
  addNumbers(start: number, { text, starts, ends, cellAt }: Spans): boolean {
    const { numbers } = this;
    const missing = this.#missing;
    const mayBeMissing = missing && new Set([...missing].map(Number));
    const values = new Float64Array(starts.length);
    let present: Uint8Array | undefined;
    let count = 0;
    for (let i = 0; i < starts.length; i++) {
      const plain = numbers.parsePlain(text, starts[i], ends[i], mayBeMissing);
      if (!Number.isNaN(plain)) {
        values[count++] = plain;
        continue;
      }
      const cell = cellAt(i);
      const isAbsent = cell === null || missing?.has(cell) || isMissing(cell);
      const value = isAbsent ? undefined : numbers.parse(cell);
      if (value !== undefined) values[count++] = value;
      else if (isAbsent) (present ??= new Uint8Array(starts.length).fill(1))[i] = 0;
      else return false;
      this.isEmpty &&= cell === null;
    }
    this.isEmpty &&= count === 0;
    this.builder.setNumbers?.(start, values.subarray(0, count), present);
    return true;
  }

  /** Asks for a second reading, with the conventions that the rest of the file has shown. */
  rereadWith({ decimal, dateOrder }: Pick<FileOptions, 'decimal' | 'dateOrder'>): void {
    const isDeclared = this.#setup.declared !== undefined;
    if (decimal) this.numbers = new NumberReader(decimal, isDeclared);
    if (dateOrder) this.times = new TimeReader(dateOrder, isDeclared, this.#setup.yearCutoff);
    this.#discardValues();
  }

  /** Asks for a second reading as text, since the file does not show what the cells mean. */
  rereadAsText(parseWarning: string): void {
    if (this.#setup.declared) throw new Error(`in column ${quote(this.name)}, ${parseWarning}`);
    this.#kinds = ['text'];
    this.#parseWarning = parseWarning;
    this.#discardValues();
  }

  #discardValues(): void {
    this.#builder = undefined;
    this.needsRereading = true;
  }

  /** The values of the cells before the first that does not fit. */
  #parse(cells: (string | null)[]): unknown[] {
    const { kind, numbers, times } = this;
    const missing = this.#missing;
    if (kind === 'text') {
      if (this.#setup.hasUnknownEncoding)
        this.#isIllegible ||= cells.some((cell) => cell && hasEscapedBytes(cell));
      // Among words, "NA" may be Namibia, so only the user's own spellings count.
      return missing ? cells.map((cell) => (missing.has(cell as string) ? null : cell)) : cells;
    }
    const parse = {
      number: (cell: string) => numbers.parse(cell),
      integer: parseInt64,
      time: (cell: string) => times.parse(cell),
      boolean: parseBoolean,
    }[kind];
    const values = new Array<unknown>(cells.length);
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      const value = cell === null || missing?.has(cell) ? null : parse(cell);
      if (value === undefined && !isMissing(cell as string)) return values.slice(0, i);
      values[i] = value;
    }
    return values;
  }

  #noteMisfit(batch: Cells, index: number): void {
    const { declared } = this.#setup;
    const cell = batch.cells[index] as string;
    const fact = `row ${batch.rows[index]} of the file holds ${quote(cell)}`;
    if (declared) {
      const advice = this.#adviceFor(batch, index) ?? ADD_TO_MISSING;
      throw new Error(
        `in column ${quote(this.name)}, ${fact}, which is not ${EXPECTED[declared]}. ${advice}`,
      );
    }
    if (batch.start + index <= this.#reached) return;
    this.#reached = batch.start + index;
    const advice = this.#adviceFor(batch, index);
    this.#parseWarning = advice && `${fact}. ${advice}`;
  }

  /** Undefined if the column is plain text, which needs no advice. */
  #adviceFor({ start, cells, rows }: Cells, index: number): string | undefined {
    const cell = cells[index] as string;
    const { declared, dateOrder, hasHeader } = this.#setup;
    const isFirst = cells.slice(0, index).every((other) => other === null || isMissing(other));
    if (
      !declared &&
      (this.kind === 'number' || isFirst) &&
      new NumberReader(undefined, true).parse(cell) !== undefined
    )
      return `To read such cells as numbers, set the option types to { ${quote(this.name)}: "number" }.`;
    if (
      !declared &&
      dateOrder === undefined &&
      !isValue(cell) &&
      new TimeReader(undefined, true).parse(cell) !== undefined
    )
      return `To read such cells as times, set the option types to { ${quote(this.name)}: "time" }.`;
    if (new TimeReader().parse(cell) !== undefined) {
      if (this.kind === 'time') {
        const rival = dateOrder
          ? `the option dateOrder, which is ${quote(dateOrder)}`
          : quote(this.times.decidingCell);
        return `Its order of day, month and year is not that of ${rival}.`;
      }
      return undefined;
    }
    const others = cells
      .slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS)
      .filter((other) => other !== null);
    const isStray = others.filter(isValue).length >= others.length / 2;
    if (isStray && hasHeader && start + index === 0) {
      return (
        `If that row is no data, set the option dataRow to ${rows[0] + 1}, or headerRow to ${rows[0]} if it names ` +
        `the columns. ${ADD_TO_MISSING}`
      );
    }
    return isStray ? ADD_TO_MISSING : undefined;
  }
}

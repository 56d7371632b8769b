import { Float64, Int64, TimestampMicrosecond, type Table } from 'apache-arrow';
import {
  booleanBuilder,
  buildTable,
  fixedWidthBuilder,
  textBuilder,
  type ColumnBuilder,
} from './builders.js';
import {
  isMissing,
  parseBoolean,
  parseInt64,
  parseNumber,
  parseTime,
  withDecimalPoint,
} from './csv-cells.js';
import { CsvText } from './csv-text.js';
import { onDoubling, type DecodeOptions } from './decoders.js';
import { breathe } from './source.js';
import { decodeText } from './text.js';

interface CellType {
  parse(cell: string, csv: CsvText): unknown;
  builder(capacity: number): ColumnBuilder;
}

/** A column takes the first of these that reads all its cells. */
const CELL_TYPES: CellType[] = [
  {
    parse: (cell, csv) => parseNumber(csv.decimalComma ? withDecimalPoint(cell) : cell),
    builder: (capacity) => fixedWidthBuilder(new Float64(), capacity),
  },
  { parse: parseInt64, builder: (capacity) => fixedWidthBuilder(new Int64(), capacity) },
  { parse: parseTime, builder: (capacity) => fixedWidthBuilder(new TimestampMicrosecond(), capacity) },
  { parse: parseBoolean, builder: booleanBuilder },
  { parse: (cell) => cell, builder: textBuilder },
];
const TEXT = CELL_TYPES.length - 1;

/** One column being read as one type. It is spoilt if a cell does not fit after some have been stored. */
interface Attempt {
  type: number;
  builder?: ColumnBuilder;
  spoilt?: boolean;
}

export async function readCsv(bytes: Uint8Array, options: DecodeOptions): Promise<Table> {
  const csv = new CsvText(decodeText(bytes));
  const attempts = csv.names.map((): Attempt => ({ type: 0 }));
  let pending = [...attempts.keys()];
  let length = 0;
  const wanted = pending.filter((column) => options.first?.includes(csv.names[column]));
  const sendPartial = onDoubling((rows) => {
    const builders = wanted.flatMap((column) =>
      attempts[column].spoilt ? [] : (attempts[column].builder ?? []),
    );
    const isReady =
      wanted.length > 0 && builders.length === wanted.length && pending.length === attempts.length;
    if (isReady)
      options.onPartial?.(
        buildTable(
          wanted.map((column) => csv.names[column]),
          builders,
          rows,
        ),
      );
  });
  // Reading again the few columns that change type late costs less than keeping every cell as a string.
  while (pending.length > 0) {
    length = 0;
    for (const { rows, end } of csv.chunks()) {
      for (const column of pending) store(attempts[column], rows, column, length, csv);
      length += rows.length;
      if (end < csv.length) sendPartial(length);
      await breathe(options, end, csv.length);
    }
    pending = pending.filter((column) => attempts[column].spoilt);
    for (const column of pending) attempts[column] = { type: attempts[column].type };
  }
  const builders = attempts.map(({ builder, type }) => builder ?? CELL_TYPES[type].builder(csv.maxRows));
  return buildTable(csv.names, builders, length);
}

function store(attempt: Attempt, rows: string[][], column: number, start: number, csv: CsvText): void {
  while (!attempt.spoilt) {
    const values = parseCells(rows, column, attempt.type, csv);
    if (values) return (attempt.builder ??= CELL_TYPES[attempt.type].builder(csv.maxRows)).set(start, values);
    attempt.type++;
    attempt.spoilt = attempt.builder !== undefined;
  }
}

function parseCells(rows: string[][], column: number, type: number, csv: CsvText): unknown[] | undefined {
  const { parse } = CELL_TYPES[type];
  const values = new Array<unknown>(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const cell = (rows[i][column] ?? '').trim();
    // Among words, "NA" may be Namibia.
    const missing = type === TEXT ? cell === '' : isMissing(cell);
    if ((values[i] = missing ? null : parse(cell, csv)) === undefined) return undefined;
  }
  return values;
}

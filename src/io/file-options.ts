import { PixelfoldError, quote, suggest } from '../core/errors.js';
import { isRecord } from '../core/util.js';

const FORMATS = ['arrow', 'parquet', 'csv', 'json', 'jsonl'] as const;
const DECIMAL_MARKS = ['.', ','] as const;
const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
const ORIENTS = ['columns', 'index'] as const;
const CELL_TYPES = ['number', 'time', 'boolean', 'text'] as const;

export type TableFormat = (typeof FORMATS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];
export type CellType = (typeof CELL_TYPES)[number];

type Place = number | string | Date;

/** What a file may leave open. Whatever is not given is told from the file's content, never from its name. */
export interface FileOptions {
  /** In place of what its first bytes say. */
  format?: TableFormat;
  /**
   * For CSV and JSON: a label that `TextDecoder` knows, such as `windows-1251`. A byte-order mark outranks
   * it.
   */
  encoding?: string;
  /** For CSV: one character. A space stands for any run of them, where columns are aligned. */
  delimiter?: string;
  /** For CSV: the row that names the columns, from 1. With 0 they are `column 1`, `column 2` and so on. */
  headerRow?: number;
  /** For CSV: the first row of data, from 1, such as 3 to pass a row of units. */
  dataRow?: number;
  /** For CSV: how many rows at the end to leave out, not counting empty ones. With 0, all are kept. */
  footerRows?: number;
  /** For CSV and JSON: the decimal mark. */
  decimal?: DecimalMark;
  /** For CSV and JSON: the order of day, month and year. */
  dateOrder?: DateOrder;
  /** For CSV and JSON: the first of the hundred years that two digits stand for. By default 1969. */
  yearCutoff?: number;
  /** For JSON that is an object of objects: whether the outer keys name the columns or the rows, as in pandas. */
  orient?: (typeof ORIENTS)[number];
  /** For CSV and JSON: more spellings of a missing value, such as `'-9999'`, to the letter. They count in text too. */
  missing?: readonly string[];
  /**
   * For CSV and JSON, by column: `number`, `time`, `boolean` or `text`. A cell that does not fit is an
   * error.
   */
  types?: Readonly<Record<string, CellType>>;
  /** For GeoTIFF, NetCDF and Zarr: the [variable](grids.md#variables-and-slices) to read, or several. */
  variable?: string | readonly string[];
  /** For the same: where to take it along its other dimensions, as in `time: 2020-03-01, depth: 50`. */
  select?: string | Readonly<Record<string, Place | { index: number } | { nearest: Place }>>;
  /** For TopoJSON and zipped shapefiles: which object or shapefile to read, if there are several. */
  layer?: string;
  /** Converts geometries from the file's CRS: to longitude and latitude, or to Web Mercator's metres. */
  reproject?: 'degrees' | 'meters';
}

/** Says what is wrong with an option's value, if anything is. */
type Check = (value: unknown, name: string) => string | undefined;

const oneOf =
  (choices: readonly string[]): Check =>
  (value, name) =>
    choices.includes(value as string) ? undefined : `no ${name} ${quote(value)}. ${suggest(value, choices)}`;

const mustBe =
  (description: string, test: (value: unknown) => boolean): Check =>
  (value, name) =>
    test(value) ? undefined : `${name} must be ${description}, not ${quote(value)}.`;

const wholeFrom = (least: number): Check =>
  mustBe(`a whole number from ${least}`, (value) => Number.isInteger(value) && (value as number) >= least);

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === 'string' && Boolean(new TextDecoder(label));
  } catch {
    return false;
  }
}

/** Only the file can tell what is right. */
const checkedLater: Check = () => undefined;

const CHECKS: Record<keyof FileOptions, Check> = {
  format: oneOf(FORMATS),
  encoding: mustBe('the name of an encoding, such as "utf-8", "windows-1251" or "shift_jis"', isEncoding),
  delimiter: mustBe(
    'one character other than a quote or a line end',
    (value) => typeof value === 'string' && /^[^"\r\n\0\ufeff]$/.test(value),
  ),
  headerRow: wholeFrom(0),
  dataRow: wholeFrom(1),
  footerRows: wholeFrom(0),
  decimal: mustBe('"." or ","', (value) => DECIMAL_MARKS.includes(value as DecimalMark)),
  dateOrder: oneOf(DATE_ORDERS),
  yearCutoff: mustBe(
    'a year of four digits, such as 1930',
    (value) => typeof value === 'number' && /^\d{4}$/.test(String(value)),
  ),
  orient: oneOf(ORIENTS),
  missing: mustBe(
    'an array of strings',
    (value) => Array.isArray(value) && value.every((each) => typeof each === 'string'),
  ),
  layer: mustBe('a name', (value) => typeof value === 'string'),
  reproject: mustBe('"degrees" or "meters"', (value) => value === 'degrees' || value === 'meters'),
  types: (value, name) =>
    isRecord(value) && !(value instanceof Map)
      ? Object.values(value)
          .map((type) => oneOf(CELL_TYPES)(type, 'column type'))
          .find(Boolean)
      : `${name} must be an object such as { zip: 'text' }, not ${quote(value)}.`,
  variable: checkedLater,
  select: checkedLater,
};

export const FILE_OPTIONS = Object.keys(CHECKS);

/** The file options among `options`, as plain data. `user` names who was given them, for the error message. */
export function checkFileOptions(options: unknown, user: string): FileOptions {
  const fail = (problem: string): never => {
    throw new PixelfoldError('invalid-option', `${user}: ${problem}`);
  };
  if (!isRecord(options)) return fail(`the options must be an object, not ${quote(options)}.`);
  const given = Object.entries(CHECKS).filter(([name]) => options[name] !== undefined);
  for (const [name, check] of given) {
    const problem = check(options[name], name);
    if (problem) fail(problem);
  }
  // Through JSON, since the proxies of a reactive framework cannot be sent to a worker.
  const checked: FileOptions = JSON.parse(
    JSON.stringify(Object.fromEntries(given.map(([name]) => [name, options[name]]))),
  );
  const { headerRow = 0, dataRow = Infinity } = checked;
  if (dataRow <= headerRow) fail(`dataRow must be greater than headerRow, which is ${headerRow}.`);
  return checked;
}

import { aboutOf } from '../../core/about.js';
import { ArrowColumn } from '../../core/table/arrow-column.js';
import type { Column, Meaning } from '../../core/table/column.js';
import type { Table } from '../../core/table/table.js';
import { mapValues } from '../../core/util.js';
import { storedInteger } from '../../core/format/arrow.js';
import { formatCell } from '../../core/format/cells.js';
import { MISSING } from '../../core/format/numbers.js';
import { timeZone, type TimeZone } from '../../core/options/time-zone.js';
import { cellTable } from '../../core/cells.js';
import { fileAttributes } from '../../io/file-attributes.js';
import { checkInput } from '../../core/input.js';
import { boolean, integer } from '../../core/options/types.js';
import { checkOptions, defaulted, optional, OptionPath } from '../../core/options/schema.js';
import { NullableColumn } from '../../core/table/computed.js';
import { nameOfAggregate } from '../../sources/pyramid/aggregates.js';
import { openPyramid } from '../../sources/pyramid/open.js';
import { Pyramid } from '../../sources/pyramid/pyramid.js';
import { parseFlags } from './flags.js';
import { describeGrids, gridFileOf, sampleOf } from './grids.js';
import { loadPaths, manifestAt } from './input.js';
import { printable, ProgressBar, tabulate } from './terminal.js';

const own = {
  rows: defaulted(integer(0), 5),
  timeZone: optional(timeZone),
  json: defaulted(boolean, false),
  quiet: defaulted(boolean, false),
};

interface ColumnSummary extends Meaning {
  name: string;
  type: string;
  min: unknown;
  max: unknown;
  missing: number;
  /** The parse warning, under the key that --json prints. */
  doubt?: string;
  /** As text, with the digits that JSON's numbers and times cannot hold. */
  shown: { min: string; max: string; first: string[] };
}

interface Summary {
  rows: number;
  columns: ColumnSummary[];
  first: unknown[][];
  pyramid?: { version: number; x: string; y: string; xScale: string; yScale: string; aggregates: string[] };
  doubt?: string;
}

/** How to compare two rows of a column. Undefined if its values have no order. */
function comparerOf(column: Column): ((a: number, b: number) => number) | undefined {
  if (column.type === 'other') return undefined;
  const sign = <T>(a: T, b: T): number => Number(a > b) - Number(a < b);
  if (column.type === 'text' && !column.ordered) return (a, b) => sign(column.at(a), column.at(b));
  const { values } = column.ordered ? column.categories.codes : column.numbers;
  if (!(column instanceof ArrowColumn)) return (a, b) => sign(values[a], values[b]);
  // Long integers, decimals and nanoseconds that differ may be the same float.
  const { vector } = column;
  const stride = vector.stride;
  const isRounded = (value: number): boolean =>
    column.type === 'time' || stride > 1 || Math.abs(value) >= 2 ** 53;
  return (a, b) =>
    sign(values[a], values[b]) ||
    (isRounded(values[a]) ? sign(storedInteger(vector, a), storedInteger(vector, b)) : 0);
}

function summarizeColumn(name: string, column: Column, rows: number, zone?: TimeZone): ColumnSummary {
  const { type, length } = column;
  const compare = comparerOf(column);
  const numbers = type === 'text' || type === 'other' ? undefined : column.numbers.values;
  // By row, so that each end is given as the column holds it.
  let lowest = -1;
  let highest = -1;
  let missing = 0;
  for (let row = 0; row < length; row++) {
    if (numbers ? Number.isNaN(numbers[row]) : column.at(row) === null) missing++;
    else if (!compare) continue;
    else if (lowest < 0) lowest = highest = row;
    else if (compare(row, lowest) < 0) lowest = row;
    else if (compare(row, highest) > 0) highest = row;
  }
  const valueAt = (row: number): unknown => (row < 0 ? null : column.at(row));
  const textAt = (row: number): string => (row < 0 ? MISSING : formatCell(column, row, zone));
  return {
    name,
    type: type === 'other' ? 'nested' : type,
    min: valueAt(lowest),
    max: valueAt(highest),
    missing,
    ...column.meaning,
    ordered: column.ordered || undefined,
    doubt: column instanceof ArrowColumn ? (column.parseWarning ?? column.illegible) : undefined,
    shown: {
      min: textAt(lowest),
      max: textAt(highest),
      first: Array.from({ length: Math.min(rows, length) }, (_, row) => textAt(row)),
    },
  };
}

function summarize(table: Table, rows: number, zone?: TimeZone): Summary {
  const columns = table.names.map((name) => table.column(name, 'inspect'));
  return {
    rows: table.length,
    columns: columns.map((column, i) => summarizeColumn(table.names[i], column, rows, zone)),
    first: Array.from({ length: Math.min(rows, table.length) }, (_, row) =>
      columns.map((column) => column.at(row)),
    ),
    doubt: table.parseWarning,
  };
}

/** Its manifest has the ranges. The rows are the first in curve order, since the input's first lie anywhere. */
async function summarizePyramid({ reader }: Pyramid, rows: number, zone?: TimeZone): Promise<Summary> {
  const { manifest } = reader;
  const { table } = await reader.rowsAt([...Array(Math.min(rows, manifest.rows)).keys()]);
  const { columns, first } = summarize(table, rows, zone);
  const whole = manifest.columns.map((column, i): ColumnSummary => {
    const { name, bounds, missing, meaning } = column;
    const ends = new NullableColumn(Float64Array.of(bounds?.min ?? NaN, bounds?.max ?? NaN), column);
    const { min, max, shown } = summarizeColumn(name, ends, 0, zone);
    return {
      ...columns[i],
      ...meaning,
      min,
      max,
      missing,
      shown: { ...shown, first: columns[i].shown.first },
    };
  });
  const { version, x, y } = manifest;
  const aggregates = manifest.aggregates.map(nameOfAggregate);
  const pyramid = { version, x: x.column, y: y.column, xScale: x.scale, yScale: y.scale, aggregates };
  return { rows: manifest.rows, columns: whole, first, pyramid };
}

function typeName({ type, unit, zone, ordered }: ColumnSummary, set?: TimeZone): string {
  if (unit) return unit === 'clock' ? 'time of day' : unit;
  const shownIn = set?.name ?? zone;
  if (type === 'time' && shownIn) return `time (${shownIn})`;
  return ordered ? `${type} (ordered)` : type;
}

function describe({ rows, columns, first, doubt, pyramid }: Summary, zone?: TimeZone): string {
  const counted = (count: number, what: string): string =>
    `${count.toLocaleString('en')} ${what}${count === 1 ? '' : 's'}`;
  const overview = columns.map((column) => [
    column.name,
    typeName(column, zone),
    column.shown.min,
    column.shown.max,
    column.missing.toLocaleString('en'),
  ]);
  const notes = [
    doubt,
    ...columns.map((column) => column.doubt && `${column.name}: ${column.doubt}`),
  ].flatMap((note) => (note ? printable(note) : []));
  return [
    `${counted(rows, 'row')}, ${counted(columns.length, 'column')}`,
    tabulate([['column', 'type', 'min', 'max', 'missing'], ...overview], (column) => column > 1),
    first.length > 0 &&
      tabulate(
        [
          columns.map(({ name }) => name),
          ...first.map((_, row) => columns.map(({ shown }) => shown.first[row])),
        ],
        (column) => columns[column].type === 'number',
      ),
    pyramid &&
      [
        printable(`A pyramid of x: ${pyramid.x} (${pyramid.xScale}), y: ${pyramid.y} (${pyramid.yScale}).`),
        printable(`Its levels hold ${pyramid.aggregates.join(', ')}.`),
      ].join('\n'),
    notes.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** A file's tables by name. A grid's cells count as rows. */
function tablesIn(loaded: unknown): Record<string, Table> {
  const [input] = [checkInput(loaded)].flat();
  if (input.kind === 'table') return { table: input };
  if (input.kind === 'mesh') return { vertices: input.vertices, triangles: input.triangles };
  if (input.kind === 'graph') return { ...(input.nodes && { nodes: input.nodes }), edges: input.edges };
  if (input.kind === 'grid' || input.kind === 'grids')
    return { cells: cellTable(input.kind === 'grid' ? { value: input } : input.grids, input.key) };
  // A picture's file has been described, and its bands can be asked for.
  if (aboutOf(loaded)) return {};
  return new OptionPath('invalid-input', 'inspect').fail('the file holds no rows.');
}

export async function inspect(args: string[], signal: AbortSignal): Promise<void> {
  const given = parseFlags(args, { ...own, ...fileAttributes }, true);
  const { files, read } = given;
  const {
    rows,
    json,
    quiet,
    timeZone: zone,
  } = checkOptions(own, read(own), new OptionPath('invalid-option', 'inspect'));
  const bar = new ProgressBar(quiet);
  const options = { signal, onProgress: bar.show, ...read(fileAttributes) };
  const manifest = manifestAt(files[0]);
  const load = async (): Promise<unknown> =>
    manifest
      ? openPyramid(manifest, { signal })
      : ((await sampleOf(given, options)) ?? loadPaths(files, options));
  const loaded = await load().finally(() => bar.clear());
  const grids = manifest ? undefined : await gridFileOf(given);
  const summaries: Record<string, Summary> =
    loaded instanceof Pyramid
      ? { table: await summarizePyramid(loaded, rows, zone) }
      : mapValues(tablesIn(loaded), (table) => summarize(table, rows, zone));
  // JSON has no long integers and no infinities.
  const plain = (_: string, value: unknown): unknown =>
    typeof value === 'bigint' || value === Infinity || value === -Infinity ? String(value) : value;
  const named = Object.entries(summaries).map(
    ([name, summary]) => `${name === 'table' ? '' : `${name}: `}${describe(summary, zone)}`,
  );
  const { crs, note } = aboutOf(loaded) ?? {};
  const ofGrids = grids && { variables: grids.variables, crs, note };
  const text = [...(grids ? describeGrids(grids, crs, note) : []), ...named].join('\n\n');
  console.log(json ? JSON.stringify(summaries.table ?? { ...ofGrids, ...summaries }, plain, 2) : text);
}

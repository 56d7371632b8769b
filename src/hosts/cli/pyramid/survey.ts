// What a build must know of its rows before it sorts them.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { PixelfoldError } from '../../../core/errors.js';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import type { Scale } from '../../../core/view.js';
import { aggregateOf, groupOf, plainParts, serves } from '../../../sources/pyramid/aggregates.js';
import {
  isSameGroup,
  type Aggregate,
  type Group,
  type PyramidColumn,
} from '../../../sources/pyramid/format.js';
import type { Database } from '../../../sources/sql/database.js';
import { streamSource } from '../../../sources/stream-source.js';
import { labelsOf } from '../../../steps/column-facts.js';
import { defaultSelector } from '../../../steps/reductions/properties.js';
import { count, where, type Reduction } from '../../../steps/reductions/reductions.js';
import { curveOf, type AxisSurvey, type Curve } from './curve.js';
import { readParquet, search, sqlName, sqlText, type Duck } from './duckdb.js';
import type { PyramidInput } from './input.js';

const SAMPLE_ROWS = 2 ** 16;

/** How the parts are written. Byte planes and Snappy make sorted numbers small, and quick to read in a page. */
export const PARQUET_OPTIONS = 'COMPRESSION snappy, PARQUET_VERSION V2, WRITE_BLOOM_FILTER false';

/** The input's rows, with their numbers. */
export interface Numbered {
  rows: number;
  rowColumn: string;
  /** Each file's rows. */
  lengths: number[];
  /** Of the files from one up to another, by default all. */
  query(from?: number, to?: number): string;
  source: Database;
}

export async function numberRows(
  duck: Duck,
  files: string[],
  table: Table,
  given?: string,
): Promise<Numbered> {
  const lengths: number[] = [];
  const starts = [0];
  for (const [i, file] of files.entries()) {
    lengths.push(Number((await duck.run(`SELECT count(*) FROM ${readParquet([file])}`))[0][0]));
    starts.push(starts[i] + lengths[i]);
  }
  const rows = starts.pop() as number;
  let rowColumn = given ?? 'pixelfold_row';
  while (table.names.some((name) => name.toLowerCase() === rowColumn)) rowColumn += '_';
  // Columns of these names would hide DuckDB's own. Without those, only one thread can number the rows.
  const isHidden = table.names.some((name) => /^file_(index|row_number)$/i.test(name));
  const number = isHidden
    ? 'row_number() OVER () - 1'
    : `file_row_number + ${search(starts, (i) => `file_index < ${i}`)}`;
  const row = `CAST(${given ? sqlName(given) : number} AS ${rows < 2 ** 31 ? 'INTEGER' : 'BIGINT'})`;
  const all = `SELECT ${table.names.map(sqlName).join(', ')}, ${row} AS ${sqlName(rowColumn)} FROM ${readParquet(files)}`;
  const query = (from = 0, to = files.length): string =>
    to - from === files.length ? all : `${all} WHERE file_index >= ${from} AND file_index < ${to}`;
  return {
    rows,
    rowColumn,
    lengths: isHidden ? [rows] : lengths,
    query: isHidden ? () => all : query,
    source: await duck.source(all),
  };
}

export interface Wishes {
  x: { column: string; scale: Scale };
  y: { column: string; scale: Scale };
  reductions: Reduction[];
}

export interface Survey {
  curve: Curve;
  /** How many rows have both coordinates. */
  placed: number;
  columns: PyramidColumn[];
  aggregates: Aggregate[];
  labels: { by: Group; list: Category[] }[];
  schema: string;
  /** A Parquet file of rows taken at random, and about what a row takes there. */
  sample: string;
  rowBytes: number;
}

/** The count and the first row, then for each reduction its state and the row that hover shows. None is kept twice. */
function aggregatesOf(reductions: Reduction[], find: (name: string) => PyramidColumn): Aggregate[] {
  const withHover = [count(), ...reductions].flatMap((each) => [each, where(defaultSelector(each))]);
  const wanted = plainParts(withHover).map(({ reduction, by }) => aggregateOf(reduction, by, find));
  return wanted.filter((each, i) => !wanted.slice(0, i).some((earlier) => serves(earlier, each)));
}

/** One pass over all rows. `stored` has the types that a page will find in the parts. */
async function measureColumns(
  duck: Duck,
  { rows, query, source }: Numbered,
  stored: Pick<PyramidColumn, 'name' | 'type' | 'meaning'>[],
  { x, y }: Wishes,
  onShare: (share: number) => void,
): Promise<Pick<Survey, 'columns' | 'placed'>> {
  const { sql } = source.access;
  const facts = stored.map(({ name }) => {
    const { type, integers } = sql.column(name);
    if (type === 'text' || type === 'other') return [`count(${sqlName(name)})`];
    const value = sql.value(name);
    const finite = `CASE WHEN isfinite(${value}) THEN ${value} END`;
    const positive = `CASE WHEN ${value} > 0e+0 THEN ${finite} END`;
    const areWhole = integers ? 'true' : `bool_and(${finite} = floor(${finite}))`;
    return [
      `count_if(NOT isnan(${value}))`,
      `min(${finite})`,
      `max(${finite})`,
      `min(${positive})`,
      areWhole,
    ];
  });
  const isPlaced = [x, y].map(({ column }) => `isfinite(${sql.value(column)})`).join(' AND ');
  const [[placed, ...answer]] = await duck.run(
    `SELECT count_if(${isPlaced}), ${facts.flat().join(', ')} FROM (${query()})`,
    onShare,
  );
  const columns = stored.map((column, i): PyramidColumn => {
    const [present, min, max, least, integers] = answer
      .splice(0, facts[i].length)
      .map((each) => each ?? undefined);
    const bounds = min === undefined ? undefined : { min, max, minPositive: least, integers };
    return { ...column, missing: rows - Number(present ?? 0), bounds: bounds as PyramidColumn['bounds'] };
  });
  return { columns, placed: Number(placed) };
}

/**
 * The categories of each `by`. A page needs all of a column's to colour even a few rows by it, so those of the `likely`
 * columns are kept too, unless they are too many.
 */
async function listLabels(
  groups: Group[],
  likely: string[],
  tableFor: (column: string) => Table,
  signal: AbortSignal,
): Promise<Survey['labels']> {
  const labels: Survey['labels'] = [];
  for (const by of [...groups, ...likely.map((column) => ({ column }))]) {
    if (labels.some((each) => isSameGroup(each.by, by))) continue;
    try {
      labels.push({ by, list: await labelsOf(tableFor(by.column), { type: 'by', ...by }, '--agg', signal) });
    } catch (error) {
      if (groups.includes(by) || (error as PixelfoldError).code !== 'too-large') throw error;
    }
  }
  return labels;
}

export async function survey(
  duck: Duck,
  work: string,
  { table, hasDictionaries }: PyramidInput,
  numbered: Numbered,
  wishes: Wishes,
  onShare: (share: number) => void,
): Promise<Survey> {
  const { rows, rowColumn, query, source } = numbered;
  const { sql } = source.access;
  const [sample, empty] = ['sample', 'empty'].map((name) => join(work, `${name}.parquet`));
  const row = sqlName(rowColumn);
  const isSampled = `hash(${row}) % ${Math.ceil(rows / SAMPLE_ROWS) || 1} = 0`;
  const [[sampleRows]] = await duck.run(
    `COPY (FROM (${query()}) WHERE ${isSampled} ORDER BY ${row}) TO ${sqlText(sample)} (${PARQUET_OPTIONS})`,
    (share) => onShare(share / 2),
  );
  await duck.run(`COPY (FROM (${query()}) LIMIT 0) TO ${sqlText(empty)} (${PARQUET_OPTIONS})`);
  const schema = readFileSync(empty);
  const stored = (await streamSource(schema)).columns
    .slice(0, -1)
    .map(({ name, type }) => ({ name, type, meaning: table.column(name, 'pyramid').meaning }));
  const { columns, placed } = await measureColumns(duck, numbered, stored, wishes, (share) =>
    onShare((1 + share) / 2),
  );
  const find = (name: string): PyramidColumn => columns[table.names.indexOf(table.resolve(name) as string)];

  const ofSample = async (expressions: string[]): Promise<unknown[]> =>
    (await duck.run(`SELECT ${expressions.join(', ')} FROM ${readParquet([sample])}`)).flat();
  const axisSurvey = async ({ column, scale }: Wishes['x']): Promise<AxisSurvey> => {
    const { name, bounds } = find(column);
    const least = scale === 'log' ? bounds?.minPositive : bounds?.min;
    const values = (await ofSample([sql.value(name)])) as number[];
    return { column: name, scale, range: [least ?? NaN, bounds?.max ?? NaN], sample: values };
  };
  const curve = curveOf({ x: await axisSurvey(wishes.x), y: await axisSurvey(wishes.y) });

  const flat = columns.filter(({ name }) => sql.column(name).type !== 'other');
  const distinct = await ofSample(flat.map(({ name }) => `count(DISTINCT ${sqlName(name)})`));
  const likely = flat.filter(
    ({ type }, i) => Number(distinct[i]) <= SAMPLE_ROWS / (type === 'text' ? 2 : 16),
  );
  const groups = plainParts(wishes.reductions).flatMap(({ by }) => (by ? groupOf(by, find) : []));
  // Only the input itself knows an order such as small, medium, large.
  const tableFor = (name: string): Table =>
    find(name).meaning.ordered || (find(name).type === 'text' && hasDictionaries) ? table : source.table;
  return {
    curve,
    placed,
    columns,
    aggregates: aggregatesOf(wishes.reductions, find),
    labels: await listLabels(
      groups,
      likely.map(({ name }) => name),
      tableFor,
      duck.signal,
    ),
    schema: schema.toString('base64'),
    sample,
    rowBytes: (statSync(sample).size - schema.length) / Math.max(Number(sampleRows), 1),
  };
}

import { ArrayColumn } from '../../core/table/array-column.js';
import { MAX_CATEGORIES, sortLabels, type Category } from '../../core/table/categories.js';
import { plainValue } from '../../core/table/column.js';
import { tableOf } from '../../core/table/computed.js';
import { nextTo } from '../../core/floats.js';
import type { Row, Table } from '../../core/table/table.js';
import { messageOf, PixelfoldError, quote, throwIfAborted, unlessAborted } from '../../core/errors.js';
import { remember } from '../../core/util.js';
import type { Selector } from '../../steps/reductions/reductions.js';
import { measureOf } from '../../steps/reductions/properties.js';
import { narrowCounts } from '../../steps/reductions/states/count.js';
import { MixState } from '../../steps/reductions/states/mix.js';
import type { CheckedSelection } from '../../core/selection.js';
import type { Grid } from '../../core/values.js';
import {
  cellsOf,
  hasWideCounts,
  isBinKey,
  labelFinder,
  sizeOfKey,
  withinKeys,
  type GroupKey,
  type Key,
  type Request,
} from '../keys.js';
import { onlyPoints, RowSource, type Bounds, type Drawing, type Task } from '../source.js';
import { flag, type Client, type SqlColumn } from './dialect.js';
import { Expressions, toNumber } from './expressions.js';
import { foldOf, ranksOf, type SqlFold } from './folds.js';

async function ask(client: Client, sql: string, signal?: AbortSignal): Promise<unknown[][]> {
  throwIfAborted(signal);
  return unlessAborted(client.query(sql, signal), signal).catch((error: unknown) => {
    throwIfAborted(signal);
    const said = messageOf(error);
    const reason = said.replace(/\s*\nLINE \d+:.*/s, '');
    // The line that DuckDB quotes may be the user's own query, with a token in it.
    const options = reason === said ? { cause: error } : {};
    throw new PixelfoldError('query-failed', `${client.title}: ${reason}`, options);
  });
}

/**
 * Groups that differ in the database may share a cell here, as do two texts whose bytes are not UTF-8. Each goes `into`
 * the first such group. `owned` has that one's cell, and NaN for the others.
 */
function mergeShared(cells: number[]): { into: number[]; owned: number[] } {
  const firsts = new Map<number, number>();
  const into = cells.map((cell, group) => (cell >= 0 ? remember(firsts, cell, () => group) : group));
  return { into, owned: cells.map((cell, group) => (into[group] === group ? cell : NaN)) };
}

/** Puts the results of the cells that have rows into a grid of all cells. */
function scatter(
  { measure }: SqlFold,
  results: ArrayLike<number>,
  cells: number[],
  keys: Key[],
): Grid['data'] {
  const isCount = measure.kind === 'count';
  const isNarrow = isCount && !hasWideCounts(keys);
  const grid = isNarrow ? new Uint32Array(cellsOf(keys)) : new Float64Array(cellsOf(keys));
  if (!isCount) grid.fill(NaN);
  const limit = isNarrow ? 2 ** 32 - 1 : Infinity;
  for (const [i, cell] of cells.entries()) grid[cell] = Math.min(results[i], limit);
  return isCount ? narrowCounts(grid) : grid;
}

/** Adds up the colours of some counts. Their cells have the category as their last key. */
function mixed(counts: ArrayLike<number>, cells: number[], keys: Key[], colors: number[]): Grid['data'] {
  const state = new MixState(cellsOf(keys), colors);
  const layers = colors.length;
  for (const [i, cell] of cells.entries())
    if (cell >= 0) state.add(Math.floor(cell / layers), cell % layers, counts[i]);
  return state.finish();
}

/** By their values, though the long ones are text. The missing one is last. */
const sortIntegers = (labels: Set<Category>): Category[] =>
  [...labels].sort((a, b) => (a === null ? 1 : b === null ? -1 : Number(BigInt(a) - BigInt(b))));

/** Whole numbers are read as text, so that long ones keep their digits. */
const isReadAsText = ({ type, integers }: SqlColumn): boolean =>
  integers || type === 'text' || type === 'other';

function valueOf(column: SqlColumn, cell: unknown): unknown {
  if (isReadAsText(column)) {
    if (cell === '') return null;
    // The first character only marks the value as present.
    const text = String(cell).slice(1);
    return column.integers ? plainValue(BigInt(text)) : text;
  }
  const number = toNumber(cell);
  if (Number.isNaN(number)) return null;
  if (column.type === 'time') return new Date(Math.floor(number));
  return column.type === 'boolean' ? number === 1 : number;
}

/** A table or a query in a database, which does the reducing. */
export class Database extends RowSource {
  readonly #client: Client;
  readonly #relation: string;
  readonly #sql: Expressions;
  /** No column's name starts with it. In ClickHouse an alias would hide a column everywhere in its query. */
  readonly #alias: string;
  /** What ranks the rows in their order, if they have one. */
  #order?: string;

  static async open(
    client: Client,
    relation: string,
    order: string | undefined,
    signal?: AbortSignal,
  ): Promise<Database> {
    const { dialect } = client;
    const described = await ask(client, dialect.describe(relation), signal);
    const database = new Database(
      client,
      relation,
      described.flatMap((row) => dialect.column(row.map(String)) ?? []),
    );
    if (order !== undefined) {
      database.table.numbers(order, 'sqlSource');
      database.#order = database.#sql.value(order);
    } else if (dialect.hasRowIds && database.table.resolve('rowid') === undefined) {
      // Only a table of DuckDB's own has it.
      const hasRowIds = await ask(client, `SELECT rowid FROM ${relation} LIMIT 0`, signal).catch(() =>
        throwIfAborted(signal),
      );
      if (hasRowIds) database.#order = dialect.float('rowid');
    }
    return database;
  }

  constructor(client: Client, relation: string, columns: SqlColumn[]) {
    super(columns.map(({ name, type }) => ({ name, type })));
    this.#client = client;
    this.#relation = relation;
    this.#sql = new Expressions(client.dialect, this.table, columns);
    let alias = 'pf';
    while (columns.some(({ name }) => name.toLowerCase().startsWith(alias))) alias += '_';
    this.#alias = alias;
  }

  /** For the command that copies its rows into a pyramid. */
  get access(): { client: Client; relation: string; sql: Expressions; order?: string } {
    return { client: this.#client, relation: this.#relation, sql: this.#sql, order: this.#order };
  }

  async reduce(requests: Request[], task: Task, drawing?: Drawing): Promise<Grid['data'][]> {
    if (drawing) throw onlyPoints(task.op);
    const folds = requests.map(({ reduction }) => foldOf(this.#sql, reduction, this.#order, task.op));
    const results: Grid['data'][] = [];
    for (const keys of new Set(requests.map((request) => request.keys))) {
      const sharing = [...requests.keys()].filter((i) => requests[i].keys === keys);
      const aggregates = [...new Set(sharing.flatMap((i) => folds[i].aggregates))];
      const { mix } = requests[sharing[0]];
      const groupedBy = mix ? [...keys, mix.group] : keys;
      const { rows, cells } = await this.#selectGroups(groupedBy, aggregates, task);
      const { into, owned } = mergeShared(cells);
      for (const i of sharing) {
        const columns = folds[i].aggregates.map((each) => groupedBy.length + aggregates.indexOf(each));
        const state = folds[i].stateOf(into, (row) => columns.map((at) => toNumber(rows[row][at])));
        const found = state.finish();
        results[i] = mix ? mixed(found, owned, keys, mix.colors) : scatter(folds[i], found, owned, keys);
      }
    }
    return results;
  }

  /** A row for each cell that has any: its keys, then the aggregates. `cells` says which cell each row is of. */
  async #selectGroups(
    keys: Key[],
    aggregates: string[],
    { filters, signal }: Task,
  ): Promise<{ rows: unknown[][]; cells: number[] }> {
    const grouped = keys.map((key) => this.#groupedBy(key));
    const rows = await this.#select(
      [...grouped.map(({ sql }) => sql), ...aggregates.map(this.#client.dialect.float)],
      [...withinKeys(keys), ...filters],
      keys.length > 0 ? ` GROUP BY ${keys.map((_, i) => this.#alias + i).join(', ')}` : '',
      signal,
    );
    const cellOf = (row: unknown[]): number =>
      grouped.reduce((cell, { placeOf }, i) => cell * sizeOfKey(keys[i]) + placeOf(row[i]), 0);
    return { rows, cells: rows.map(cellOf) };
  }

  fetch(limit: number, { filters, signal }: Task): Promise<Table> {
    return this.#rows(filters, this.#order === undefined ? [] : [this.#order], limit, signal);
  }

  async pick(
    keys: Key[],
    cell: number[],
    selector: Selector,
    { filters, signal }: Task,
  ): Promise<{ index: number; row: Row } | undefined> {
    const inCell = keys.filter(isBinKey).map(({ column, edges }, i): CheckedSelection => {
      const high = edges[cell[i] + 1];
      return { ranges: { [column]: [edges[cell[i]], cell[i] + 2 < edges.length ? nextTo(high, -1) : high] } };
    });
    const present = selector.column === undefined ? [] : [{ not: { values: { [selector.column]: [null] } } }];
    const table = await this.#rows(
      [...inCell, ...present, ...filters],
      ranksOf(this.#sql, measureOf(selector), selector.column, this.#order),
      1,
      signal,
    );
    return table.length > 0 ? { index: -1, row: table.row(0) } : undefined;
  }

  async identify(signal?: AbortSignal): Promise<string> {
    const [[count]] = await this.#select([this.#client.dialect.float('count(*)')], [], '', signal);
    return JSON.stringify([this.#relation, this.columns, toNumber(count)]);
  }

  protected async readLabels(by: GroupKey['by'], signal: AbortSignal): Promise<Category[]> {
    const { sql, labelOf } = this.#sql.group(by);
    const rows = await this.#select(
      [sql],
      [],
      ` GROUP BY ${this.#alias}0 LIMIT ${MAX_CATEGORIES + 2}`,
      signal,
    );
    const labels = new Set(rows.map(([cell]) => labelOf(cell)));
    if (!by.modulo) return this.#sql.column(by.column).integers ? sortIntegers(labels) : sortLabels(labels);
    if ([...labels].some((label) => label !== null && !Number.isInteger(label)))
      throw new PixelfoldError(
        'column-type',
        `by needs whole numbers for modulo in column ${quote(by.column)}.`,
      );
    return [...Array(by.modulo).keys(), ...(labels.has(null) ? [null] : [])];
  }

  protected async readBounds(name: string, _: boolean, signal: AbortSignal): Promise<Bounds> {
    const { aggregate, float } = this.#client.dialect;
    const value = this.#sql.value(name);
    const finite = `isFinite(${value})`;
    const positive = `${finite} AND ${value} > 0e+0`;
    const counts = [finite, `${finite} AND ${value} <> floor(${value})`].map((condition) =>
      float(`sum(${flag(condition)})`),
    );
    const ends = [
      aggregate('min', value, finite),
      aggregate('max', value, finite),
      aggregate('min', value, positive),
    ];
    const [row = []] = await this.#select([...counts, ...ends], [], '', signal);
    const [count, fractions, min, max, least] = row.map(toNumber);
    if (!(count > 0)) return { min: Infinity, max: -Infinity, minPositive: Infinity, integers: true };
    return { min, max, minPositive: max > 0 ? least : Infinity, integers: fractions === 0 };
  }

  /** A category that is newer than the key's labels gets the index NaN, and a typed array ignores a write there. */
  #groupedBy(key: Key): { sql: string; placeOf(cell: unknown): number } {
    if (isBinKey(key)) return { sql: `${this.#sql.bin(key)} + 0e+0`, placeOf: toNumber };
    const { sql, labelOf } = this.#sql.group(key.by);
    const places = labelFinder(key);
    return { sql, placeOf: (cell) => (places(labelOf(cell)) < 0 ? NaN : places(labelOf(cell))) };
  }

  async #rows(
    filters: CheckedSelection[],
    ranks: string[],
    limit: number,
    signal?: AbortSignal,
  ): Promise<Table> {
    const columns = this.columns.map(({ name }) => this.#sql.column(name));
    const selected = columns.map((column) =>
      isReadAsText(column) ? this.#sql.prefixedText(column.name) : this.#sql.value(column.name),
    );
    const rows = await this.#select(
      selected,
      filters,
      `${ranks.length > 0 ? ` ORDER BY ${ranks.join(', ')}` : ''} LIMIT ${limit}`,
      signal,
    );
    return tableOf(
      columns.map((column, i) => [
        column.name,
        new ArrayColumn(
          rows.map((row) => valueOf(column, row[i])),
          column.type === 'other' ? 'text' : column.type,
        ),
      ]),
    );
  }

  /** One level only, since ClickHouse would bring the rows of a subquery to one server before it groups them. */
  async #select(
    expressions: string[],
    filters: CheckedSelection[],
    rest: string,
    signal?: AbortSignal,
  ): Promise<unknown[][]> {
    const named = expressions.map((expression, i) => `${expression} AS ${this.#alias}${i}`).join(', ');
    const rows = await ask(
      this.#client,
      `SELECT ${named} FROM ${this.#relation} WHERE ${this.#sql.where(filters)}${rest}`,
      signal,
    );
    const odd = rows.find(({ length }) => length !== expressions.length);
    if (odd)
      throw new PixelfoldError(
        'query-failed',
        `${this.#client.title}: its answer broke off with ${quote(odd.join(' '))}.`,
      );
    return rows;
  }
}

// Keys and selections as SQL. Nothing here is ever null, so NOT means what it means in a selection.
import { isLongInteger, numbersWanted } from '../../steps/table/filter/row-tests.js';
import type { Category } from '../../core/table/categories.js';
import type { Table } from '../../core/table/table.js';
import { PixelfoldError } from '../../core/errors.js';
import type { CheckedSelection, Interval } from '../../core/selection.js';
import { TRANSFORMS, type Scale } from '../../core/view.js';
import type { BinKey, GroupKey } from '../keys.js';
import { flag, joined, spacedLiteral, type Dialect, type SqlColumn } from './dialect.js';
import { insidePolygon } from './polygons.js';

const TRUE = '1 = 1';
const FALSE = '1 = 0';
const FORWARD: Record<Scale, (value: string) => string> = {
  linear: (value) => value,
  log: (value) => `log10(${value})`,
  mercator: (value) => `ln(tan((9e+1 + ${value}) * ${(Math.PI / 360).toExponential()}))`,
};

/** A number as either database gives it. */
export function toNumber(cell: unknown): number {
  return typeof cell === 'string' && cell.endsWith('inf')
    ? Number(cell.replace('inf', 'Infinity'))
    : Number(cell ?? NaN);
}

function integerLabel(cell: unknown): Category {
  const digits = String(cell);
  if (isLongInteger(digits)) return digits;
  return /^-?\d+$/.test(digits) ? Number(digits) : null;
}

export class Expressions {
  readonly dialect: Dialect;
  readonly #table: Table;
  readonly #columns: Map<string, SqlColumn>;

  constructor(dialect: Dialect, table: Table, columns: SqlColumn[]) {
    this.dialect = dialect;
    this.#table = table;
    this.#columns = new Map(columns.map((column) => [column.name, column]));
  }

  column(name: string): SqlColumn {
    return this.#columns.get(this.#table.resolve(name) ?? name) as SqlColumn;
  }

  value(name: string): string {
    return this.dialect.numberOf(this.column(name));
  }

  present(name: string): string {
    const column = this.column(name);
    return column.type === 'text'
      ? `(${this.dialect.name(column.name)} IS NOT NULL)`
      : `(NOT isNaN(${this.value(name)}))`;
  }

  /** The text with a 'v' before it, so that the empty string can stand for a missing value. */
  prefixedText(name: string): string {
    const column = this.column(name);
    return `CASE WHEN ${this.dialect.name(column.name)} IS NULL THEN '' ELSE concat('v', ${this.dialect.textOf(column)}) END`;
  }

  /** The bin of a row that lies within the key's edges. */
  bin({ column, edges, axis }: BinKey): string {
    const value = this.value(column);
    const last = edges.length - 2;
    const clamped = (bin: string): string => `least(greatest(${bin}, 0e+0), ${this.#number(last)})`;
    const position = (scale: Scale, factor: number, offset: number, first = 0): string =>
      clamped(
        `floor(${FORWARD[scale](value)} * ${this.#number(factor)} + ${this.#number(offset)})${first ? ` - ${this.#number(first)}` : ''}`,
      );
    if (axis?.binning.scale === 'linear')
      return position('linear', axis.binning.factor, axis.binning.offset, axis.first);

    // A database's logarithm rounds otherwise than ours, so arithmetic only makes a guess, which the edges then correct.
    const line = axis ? { ...axis.binning, first: axis.first } : lineThrough(edges);
    if (!line) return this.#search(value, edges, 0, last);
    const guess = position(line.scale, line.factor, line.offset, line.first);
    const list = `[${Array.from(edges, (edge) => this.#number(Math.min(edge, Number.MAX_VALUE))).join(',')}]`;
    const edge = (step: number): string => `${list}[${this.dialect.integer(guess)} + ${step}]`;
    return clamped(`${guess} + ${flag(`${value} >= ${edge(2)}`)} - ${flag(`${value} < ${edge(1)}`)}`);
  }

  /** What to group by, and the label that one of its values stands for. */
  group({ column: name, bins, modulo, offset = 0 }: GroupKey['by']): {
    sql: string;
    labelOf(cell: unknown): Category;
  } {
    const column = this.column(name);
    if (column.type === 'text')
      return {
        sql: this.prefixedText(name),
        labelOf: (cell) => (cell === '' ? null : String(cell).slice(1)),
      };
    // A float64 would join ids beyond 2⁵³. As in a table, those are named by their digits.
    if (column.integers && !bins && !modulo)
      return { sql: this.dialect.name(column.name), labelOf: integerLabel };
    const value = this.value(name);
    const { dialect } = this;
    const unlessMissing = (code: string): string =>
      `CASE WHEN isNaN(${value}) THEN ${dialect.nan} ELSE ${code} END`;
    const wrapped = (dividend: string, base: string): string =>
      `${dividend} - ${base} * floor((${dividend}) / ${base})`;
    // NaN has many bit patterns, and 0 two, each of which ClickHouse would make a group of.
    let sql = unlessMissing(`${value} + 0e+0`);
    if (bins) {
      const size = this.#number((bins.upper - bins.lower) / bins.count);
      sql = unlessMissing(
        `least(greatest(floor((${value} - ${this.#number(bins.lower)}) / ${size}), 0e+0), ${this.#number(bins.count - 1)}) + 0e+0`,
      );
    } else if (modulo) {
      // A float64 has lost the last digits of a long integer, and those are the ones that matter here.
      // ClickHouse would put the remainder of a signed integer in a type as narrow as the divisor's.
      const divisor = column.sqlType.includes('UInt') ? modulo : dialect.integer(String(modulo));
      const near = column.integers
        ? dialect.float(`coalesce(${dialect.name(column.name)} % ${divisor}, 0)`)
        : value;
      sql = unlessMissing(wrapped(`${near} - ${this.#number(offset % modulo)}`, this.#number(modulo)));
    }
    const labelOf = (cell: unknown): Category => {
      const number = toNumber(cell);
      if (Number.isNaN(number)) return null;
      return column.type === 'boolean' && !bins && !modulo ? number === 1 : number;
    };
    return { sql, labelOf };
  }

  /** All of some selections, and before them the hints that their ranges give. */
  where(selections: CheckedSelection[]): string {
    const rangesIn = ({ ranges = {}, and = [] }: CheckedSelection): [string, Interval][] => [
      ...Object.entries(ranges),
      ...and.flatMap(rangesIn),
    ];
    const hints = selections
      .flatMap(rangesIn)
      .flatMap(([name, [low, high]]) =>
        this.dialect.hints(this.column(name), low ?? -Infinity, high ?? Infinity),
      );
    return [...hints, ...selections.map((each) => this.#holds(each))].join(' AND ') || TRUE;
  }

  #number(value: number): string {
    return spacedLiteral(value, this.dialect);
  }

  /** A binary search among the edges, as nested CASEs. */
  #search(value: string, edges: Float64Array, from: number, to: number): string {
    if (from === to) return this.#number(from);
    const middle = (from + to + 1) >> 1;
    const below = this.#search(value, edges, from, middle - 1);
    const above = this.#search(value, edges, middle, to);
    return `CASE WHEN ${value} < ${this.#number(edges[middle])} THEN ${below} ELSE ${above} END`;
  }

  #holds({ ranges = {}, values = {}, polygon, groups, rows, and = [], or, not }: CheckedSelection): string {
    if (rows)
      throw new PixelfoldError(
        'invalid-step',
        'filter: the rows of a database have no numbers. Select by values.',
      );
    const conditions = [
      ...Object.entries(ranges).map(([name, range]) => this.#within(name, range)),
      ...Object.entries(values).map(([name, wanted]) => this.#among(name, wanted)),
    ];
    const conditionOf = (selection: CheckedSelection): string => this.#holds(selection);
    if (polygon) conditions.push(this.#inside(polygon));
    if (groups) conditions.push(this.#inGroups(groups));
    for (const each of and) conditions.push(conditionOf(each));
    if (or) conditions.push(joined(or.map(conditionOf), 'OR', FALSE));
    if (not) conditions.push(`(NOT ${conditionOf(not)})`);
    return joined(conditions, 'AND', TRUE);
  }

  /** With both ends, since DuckDB takes NaN for the greatest number. */
  #within(name: string, [low, high]: Interval): string {
    return `(${this.value(name)} >= ${this.#number(low ?? -Infinity)} AND ${this.value(name)} <= ${this.#number(high ?? Infinity)})`;
  }

  #oneOf(expression: string, literals: string[], missing?: string): string {
    return joined(
      [
        ...(literals.length > 0 ? [`(${expression}) IN (${literals.join(', ')})`] : []),
        ...(missing ? [missing] : []),
      ],
      'OR',
      FALSE,
    );
  }

  #among(name: string, wanted: Category[]): string {
    const column = this.column(name);
    const missing = wanted.includes(null) ? `(NOT ${this.present(name)})` : undefined;
    const present = wanted.filter((value) => value !== null);
    if (column.type === 'text' || (column.integers && present.some(isLongInteger))) {
      const texts = present.map((value) => this.dialect.text(`v${value}`));
      return this.#oneOf(this.prefixedText(name), texts, missing);
    }
    const numbers = numbersWanted(column.type, name, wanted).map((value) => this.#number(value + 0));
    return this.#oneOf(`${this.value(name)} + 0e+0`, numbers, missing);
  }

  #inGroups({ values, ...by }: NonNullable<CheckedSelection['groups']>): string {
    if (!by.bins && !by.modulo) return this.#among(by.column, values);
    const codes = values
      .filter((value) => value !== null)
      .map(Number)
      .filter(Number.isFinite);
    const missing = values.includes(null) ? `(NOT ${this.present(by.column)})` : undefined;
    return this.#oneOf(
      this.group({ ...by, type: 'by' }).sql,
      codes.map((code) => this.#number(code)),
      missing,
    );
  }

  #inside({ x, y, points }: NonNullable<CheckedSelection['polygon']>): string {
    const xs = Float64Array.from(points, (point) => point[0]).sort();
    const inside = insidePolygon({ dialect: this.dialect, u: this.value(x), v: this.value(y) }, points);
    return `(${this.#within(x, [xs[0], xs[xs.length - 1]])} AND ${inside})`;
  }
}

/** A scale on which some edges are so nearly even that arithmetic is never more than a bin off. */
function lineThrough(
  edges: Float64Array,
): { scale: Scale; factor: number; offset: number; first: 0 } | undefined {
  for (const scale of ['linear', 'log'] as const) {
    const { forward } = TRANSFORMS[scale];
    const factor = (edges.length - 1) / (forward(edges[edges.length - 1]) - forward(edges[0]));
    const offset = -forward(edges[0]) * factor;
    if (edges.every((edge, i) => Math.abs(forward(edge) * factor + offset - i) < 0.9))
      return { scale, factor, offset, first: 0 };
  }
  return undefined;
}

// Values at nodes, whatever input they come from.
import { dimension, type Dimensions } from '../../core/dimensions.js';
import { columnsDimension } from '../glyphs/layouts/columns.js';
import { derive } from '../../core/derived.js';
import { Numbers, type Floats } from '../../core/table/numbers.js';
import type { RowSet } from '../../core/table/row-set.js';
import type { Row, Table } from '../../core/table/table.js';
import { PixelfoldError, quote, suggest } from '../../core/errors.js';
import { cellValues } from '../../core/cell-values.js';
import { cellCentre, cellCoordinates } from '../../core/cells.js';
import type { DeviceFields } from '../../core/device-fields.js';
import { INPUT_NAMES, type CheckedInput, type HostGrid } from '../../core/input.js';

/** Node `row * width + column` is at `xs[column]` and `ys[row]` if the layout is straight, and else at `xs[node]` and `ys[node]`. */
export interface Nodes {
  layout: 'straight' | 'curved' | 'scattered';
  width: number;
  height: number;
  xs: Floats;
  ys: Floats;
}

export interface Field extends Nodes {
  dimensions: Dimensions;
  /** By node, with NaN for none. Without a name, of the only grid. `option` is the one that names it. */
  values(name: string | undefined, option: string): Numbers;
  /** The source row of a node, if it has one. */
  rowAt(node: number): { index: number; row: Row } | undefined;
}

export const placeOf = ({ layout, width, xs, ys }: Nodes, node: number): [number, number] =>
  layout === 'straight' ? [xs[node % width], ys[Math.floor(node / width)]] : [xs[node], ys[node]];

/** A table is a lattice if its rows fill at least this share of one. */
const MIN_FILL = 0.25;

export function pickName(
  names: readonly string[],
  name: string | undefined,
  option: string,
  op: string,
): string {
  if (name === undefined ? names.length === 1 : names.includes(name)) return name ?? names[0];
  const problem = name === undefined ? `${option} must name one of the grids.` : `no grid ${quote(name)}.`;
  throw new PixelfoldError('invalid-step', `${op}: ${problem} ${suggest(name ?? '', names)}`);
}

/** Of a table, only the rows that are `shown` count. */
export function fieldOf(
  input: CheckedInput,
  { x, y }: { x?: string; y?: string },
  op: string,
  shown?: RowSet,
): Field {
  if (input.kind === 'grid') return gridField({ value: input }, op);
  if (input.kind === 'grids') return gridField(input.grids, op);
  if (input.kind !== 'table')
    throw new PixelfoldError(
      'invalid-input',
      `${op}: needs a grid or a table, but gets ${INPUT_NAMES[input.kind]}.`,
    );
  if (x === undefined || y === undefined)
    throw new PixelfoldError('invalid-step', `${op}: a table needs x and y.`);
  return tableField(input, x, y, op, shown);
}

export function nodesOf({ width, height, xRange, yRange }: DeviceFields): Nodes & Pick<Field, 'dimensions'> {
  const centres = (length: number, [from, to]: number[]): Float64Array =>
    Float64Array.from({ length }, (_, i) => from + ((i + 0.5) * (to - from)) / length);
  const xs = centres(width, xRange);
  const ys = centres(height, yRange);
  const dimensions = { x: dimension('x', false, new Numbers(xs)), y: dimension('y', false, new Numbers(ys)) };
  return { layout: 'straight', width, height, xs, ys, dimensions };
}

function gridField(grids: Record<string, HostGrid>, op: string): Field {
  const [first] = Object.values(grids);
  const { width, height } = first;
  for (const [name, grid] of Object.entries(grids)) {
    if (grid.depth === 1 && grid.width === width && grid.height === height) continue;
    const size = `${grid.width} × ${grid.height} × ${grid.depth}`;
    throw new PixelfoldError(
      'invalid-input',
      `${op}: needs grids of ${width} × ${height} × 1, but ${quote(name)} is ${size}.`,
    );
  }
  const axes = (['x', 'y'] as const).map((axis) => ({ axis, coordinates: cellCoordinates(first, axis) }));
  const isCurved = axes.some(({ coordinates }) => coordinates.rows !== undefined);
  const [xs, ys] = axes.map(({ axis, coordinates }) =>
    derive([coordinates.values], `nodes ${[axis, width, height, isCurved]}`, () => {
      const alongAxis = axis === 'x' ? width : height;
      const length = isCurved ? width * height : alongAxis;
      const stride = isCurved || axis === 'x' ? 1 : width;
      return new Numbers(
        Float64Array.from({ length }, (_, i) => Number(cellCentre(first, axis, i * stride, coordinates))),
      );
    }),
  );
  const [x, y] = [xs, ys].map((numbers, i) => dimension('', axes[i].coordinates.time, numbers));
  return {
    layout: isCurved ? 'curved' : 'straight',
    width,
    height,
    xs: xs.values,
    ys: ys.values,
    dimensions: { x, y },
    values: (name, option) => cellValues(grids[pickName(Object.keys(grids), name, option, op)]).numbers,
    rowAt(index) {
      const place = axes.map(({ axis, coordinates }) => [axis, cellCentre(first, axis, index, coordinates)]);
      const values = Object.entries(grids).map(([name, grid]) => [name, cellValues(grid).at(index)]);
      return { index, row: Object.fromEntries([...place, ...values]) };
    },
  };
}

function tableField(table: Table, x: string, y: string, op: string, shown?: RowSet): Field {
  const coordinates = [x, y].map((name) => table.numbers(name, op));
  const { rows, ...nodes } = derive([...coordinates, shown ?? table], 'lattice', () =>
    arrange(coordinates, shown),
  );
  return {
    ...nodes,
    dimensions: { x: columnsDimension(table, [x], op), y: columnsDimension(table, [y], op) },
    values(name, option) {
      if (name === undefined)
        throw new PixelfoldError('invalid-step', `${op}: ${option} must name a column.`);
      const column = table.numbers(name, op);
      return derive(
        [column, rows],
        'by node',
        () => new Numbers(Float64Array.from(rows, (row) => (row < 0 ? NaN : column.values[row]))),
      );
    },
    rowAt: (node) => (rows[node] < 0 ? undefined : { index: rows[node], row: table.row(rows[node]) }),
  };
}

/** `rows` has each node's row, or -1. */
function arrange([{ values: x }, { values: y }]: Numbers[], shown?: RowSet): Nodes & { rows: Int32Array } {
  const all = Int32Array.from(x, (_, row) => row).filter(
    (row) => Number.isFinite(x[row] + y[row]) && (shown?.has(row) ?? true),
  );
  const scattered = (): Nodes & { rows: Int32Array } => {
    const [xs, ys] = [x, y].map((values) => Float64Array.from(all, (row) => values[row]));
    return { layout: 'scattered', width: all.length, height: 1, xs, ys, rows: all };
  };
  const distinct = [new Set<number>(), new Set<number>()];
  for (const row of all) {
    if (distinct[0].add(x[row]).size * distinct[1].add(y[row]).size * MIN_FILL > all.length)
      return scattered();
  }
  const [xs, ys] = distinct.map((values) => Float64Array.from(values).sort());
  const [columnOf, rowOf] = [xs, ys].map((values) => new Map([...values].map((value, i) => [value, i])));
  const rows = new Int32Array(xs.length * ys.length).fill(-1);
  for (const row of all) {
    const node = (rowOf.get(y[row]) as number) * xs.length + (columnOf.get(x[row]) as number);
    if (rows[node] >= 0) return scattered();
    rows[node] = row;
  }
  return { layout: 'straight', width: xs.length, height: ys.length, xs, ys, rows };
}

export function needLattice<T extends Nodes>(field: T, op: string): T {
  if (field.layout !== 'scattered') return field;
  throw new PixelfoldError(
    'invalid-input',
    `${op}: the rows must lie on a lattice, with one row for each x and y. Aggregate them first, as with points().`,
  );
}

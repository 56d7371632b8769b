// A grid's cells seen as rows, with their values and their coordinates.
import { ArrayColumn } from './table/array-column.js';
import type { Column } from './table/column.js';
import { derive } from './derived.js';
import { Numbers } from './table/numbers.js';
import { Table } from './table/table.js';
import { mapValues } from './util.js';
import { cellValues } from './cell-values.js';
import type { CheckedInput, HostGrid } from './input.js';
import type { Range } from './options/types.js';
import { OptionPath } from './options/schema.js';
import { fromFraction, type CheckedView, type Scale } from './view.js';

/** One coordinate of the cells: along its axis alone, or with `rows` set, at every cell. */
export interface CellAxis {
  values: Numbers;
  /** Whether the values are at the cells' centres, rather than at their edges or corners. */
  centred: boolean;
  columns: number;
  rows?: number;
  time: boolean;
}

export function cellCoordinates(grid: HostGrid, axis: 'x' | 'y'): CellAxis {
  const { width, height, [axis]: given } = grid;
  const count = axis === 'x' ? width : height;
  if (given === undefined) {
    const [from, to] = grid[`${axis}Range`];
    const edges = (): Numbers =>
      new Numbers(
        new Float64Array(count + 1).map((_, i) => (i === count ? to : from + ((to - from) * i) / count)),
      );
    return {
      values: derive([grid.data], `edges ${[count, from, to]}`, edges),
      centred: false,
      columns: count,
      time: grid.time[axis],
    };
  }
  const path = new OptionPath('invalid-input', 'grid', axis);
  const column = derive([given], 'coordinates', () => new ArrayColumn(given));
  if (column.type !== 'number' && column.type !== 'time') path.fail('must hold numbers or Dates.');
  const common = { values: column.numbers, time: column.type === 'time' };
  if (given.length === count || given.length === count + 1)
    return { ...common, centred: given.length === count, columns: count };
  const centres = width * height;
  const corners = (width + 1) * (height + 1);
  if (given.length === centres || given.length === corners)
    return { ...common, centred: given.length === centres, columns: width, rows: height };
  return path.fail(
    `has ${given.length} values. Give ${count} centres or ${count + 1} edges, or for a curved grid ${centres} centres or ${corners} corners.`,
  );
}

function centreOf(
  { values: { values }, centred, rows }: CellAxis,
  width: number,
  cell: number,
  along: number,
): number {
  if (rows === undefined) return centred ? values[along] : (values[along] + values[along + 1]) / 2;
  if (centred) return values[cell];
  const corner = cell + Math.floor(cell / width);
  return (values[corner] + values[corner + 1] + values[corner + width + 1] + values[corner + width + 2]) / 4;
}

/** A cell's centre, as a number or a Date. */
export function cellCentre(
  grid: HostGrid,
  axis: 'x' | 'y',
  cell: number,
  coordinates = cellCoordinates(grid, axis),
): number | Date {
  const centre = centreOf(
    coordinates,
    grid.width,
    cell,
    axis === 'x' ? cell % grid.width : Math.floor(cell / grid.width),
  );
  return coordinates.time ? new Date(centre) : centre;
}

/** A column for each grid, and x and y for the cells' centres. */
export function cellTable(
  grids: Record<string, HostGrid>,
  key: string,
  valuesOf: (grid: HostGrid) => Column = cellValues,
): Table {
  const [first] = Object.values(grids);
  const length = first.width * first.height;
  return new Table(key, [...new Set(['x', 'y', ...Object.keys(grids)])], length, (name) => {
    if (Object.hasOwn(grids, name)) return valuesOf(grids[name]);
    const axis = name as 'x' | 'y';
    const coordinates = cellCoordinates(first, axis);
    const centres = (): unknown[] =>
      Array.from({ length }, (_, cell) => cellCentre(first, axis, cell, coordinates));
    return derive(
      [first.data, coordinates.values],
      `centres ${axis} ${first.width}`,
      () => new ArrayColumn(centres()),
    );
  });
}

export function layerOfGrid(grid: HostGrid, layer: number): HostGrid {
  const { data, depth } = grid;
  const { values } = cellValues(grid).numbers;
  const own = new Float64Array(data.length / depth).map((_, cell) => values[cell * depth + layer]);
  return {
    ...grid,
    key: `${grid.key} ${layer}`,
    data: own,
    depth: 1,
    categories: undefined,
    noData: undefined,
  };
}

/** Grids of one layer each: by their names in a summary, their categories or both. A plain grid is called "value". */
export function namedLayers(
  input: Extract<CheckedInput, { kind: 'grid' | 'grids' }>,
): Record<string, HostGrid> {
  const named = input.kind === 'grids' ? Object.entries(input.grids) : [[undefined, input] as const];
  return Object.fromEntries(
    named.flatMap(([name, grid]) =>
      Array.from({ length: grid.depth }, (_, layer) => [
        layerName(grid, layer, name),
        grid.depth > 1 ? layerOfGrid(grid, layer) : grid,
      ]),
    ),
  );
}

/** What a layer is called as a column: its grid's name, its category, and its rank among n values, as far as it has them. */
export function layerName(
  { depth, categories }: Pick<HostGrid, 'depth' | 'categories'>,
  layer: number,
  name?: string,
): string {
  const each = depth / (categories?.length ?? 1);
  const category = categories && String(categories[Math.floor(layer / each)]);
  const words = [
    name ?? (categories ? undefined : 'value'),
    category,
    each > 1 ? (layer % each) + 1 : undefined,
  ];
  return words.filter((word) => word !== undefined).join('_');
}

export const pixelCentres = (count: number, range: Range, scale: Scale): Float64Array =>
  Float64Array.from({ length: count }, (_, i) => fromFraction((i + 0.5) / count, range, scale));

/** The pixels of a log or Mercator view are not evenly spaced in data units. */
export function onScales(input: CheckedInput, view: CheckedView, time?: HostGrid['time']): CheckedInput {
  const along = (axis: 'x' | 'y', count: number, grid: HostGrid): ArrayLike<unknown> => {
    const centres = pixelCentres(count, grid[`${axis}Range`], view[`${axis}Scale`]);
    return time?.[axis] ? Array.from(centres, (centre) => new Date(centre)) : centres;
  };
  const place = (grid: HostGrid): HostGrid => ({
    ...grid,
    x: along('x', grid.width, grid),
    y: along('y', grid.height, grid),
  });
  if (input.kind === 'grids') return { ...input, grids: mapValues(input.grids, place) };
  return input.kind === 'grid' ? place(input) : input;
}

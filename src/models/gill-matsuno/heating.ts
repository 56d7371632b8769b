import { clamp } from '../../core/util.js';
import { cellValues } from '../../core/cell-values.js';
import type { HeatingGrid, Patch, Settings } from './options.js';

/** Q by a node's column and row, borders counted. */
export type Heating = (column: number, row: number) => number;

export function heatingOf(settings: Settings): Heating {
  const { heating, width, height, dx, dy, ly } = settings;
  const xs = Array.from({ length: width }, (_, column) => column * dx);
  const ys = Array.from({ length: height }, (_, row) => row * dy - ly);
  return 'kind' in heating ? fromGrid(heating, xs, ys) : fromPatch(heating, xs, ys, settings.lx - dx);
}

/** Heating lowers p, so Q is negative where the patch heats. */
function fromPatch(
  { shape, x, y, width, height, amplitude }: Patch,
  xs: number[],
  ys: number[],
  period: number,
): Heating {
  const along = xs.map((each) => {
    const distance = each - x - period * Math.round((each - x) / period);
    return Math.abs(distance) < width / 2 ? -amplitude * Math.cos((Math.PI * distance) / width) : 0;
  });
  const across = ys.map((each) => {
    const north = (4 * (each - y)) / height;
    return { symmetric: 1, antisymmetric: north, both: 1 + north }[shape] * Math.exp(-(north ** 2) / 4);
  });
  return (column, row) => along[column] * across[row];
}

/** Bilinear between the cells' centres. It is zero where values are missing, and outside the grid. */
function fromGrid(grid: HeatingGrid, xs: number[], ys: number[]): Heating {
  const { values } = cellValues(grid).numbers;
  const [columns, rows] = [xs, ys].map((coordinates, axis) => {
    const cells = axis === 0 ? grid.width : grid.height;
    const [from, to] = axis === 0 ? grid.xRange : grid.yRange;
    return coordinates.map((coordinate, i) => {
      const position = grid.spansNodes
        ? (i * (cells - 1)) / (coordinates.length - 1)
        : ((coordinate - from) / (to - from)) * cells - 0.5;
      const within = clamp(position, 0, cells - 1);
      return {
        first: Math.floor(within),
        next: Math.ceil(within),
        share: within % 1,
        isOutside: Math.abs(position - within) > 0.5,
      };
    });
  });
  const at = (column: number, row: number): number =>
    Number.isFinite(values[row * grid.width + column]) ? values[row * grid.width + column] : 0;
  return (column, row) => {
    const x = columns[column];
    const y = rows[row];
    const along = (cellRow: number): number =>
      at(x.first, cellRow) * (1 - x.share) + at(x.next, cellRow) * x.share;
    return x.isOutside || y.isOutside ? 0 : along(y.first) * (1 - y.share) + along(y.next) * y.share;
  };
}

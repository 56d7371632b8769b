// Fields of what has no lattice: a mesh, values at scattered points, or the density of points. Each is sampled for a view.
import Delaunator from 'delaunator';
import { pixelCentres } from '../../../core/cells.js';
import { dimension, type Dimension, type Dimensions } from '../../../core/dimensions.js';
import type { HostMesh } from '../../../core/input.js';
import type { Range } from '../../../core/options/types.js';
import { Numbers } from '../../../core/table/numbers.js';
import type { Table } from '../../../core/table/table.js';
import { remember } from '../../../core/util.js';
import type { Grid, Grids } from '../../../core/values.js';
import type { FullView } from '../../../core/view.js';
import { columnsDimension } from '../../../steps/glyphs/layouts/columns.js';
import { points } from '../../../steps/glyphs/points.js';
import { trimesh } from '../../../steps/glyphs/trimesh.js';
import { placeOf, type Field } from '../../../steps/grid/field.js';
import { mean, summary } from '../../../steps/reductions/reductions.js';
import { kde2d } from '../../../steps/table/kde2d.js';
import type { Labels } from '../../data/labels.js';
import { homeView } from '../copies.js';
import { RowSubset } from '../life/row-subset.js';
import { beyondFrame } from './beyond-frame.js';
import type { FieldSource } from './field-layer.js';

export interface SurfaceTask {
  rows: RowSubset;
  x: string;
  y: string;
  labels: Labels;
  op: string;
  /** The device pixels from one node to the next. */
  spacing: number;
  signal: AbortSignal;
}

/** More points than this are averaged in BINS before they are joined into triangles. */
const MAX_POINTS = 20_000;
const BINS = { width: 128, height: 128 };
/** A first sample of the whole, which settles the range of the values. */
const COARSE = { width: 96, height: 96 };

interface Surface {
  /** What its values are called. */
  name: string;
  dimensions: Dimensions;
  range?: Range;
  rows: RowSubset;
  step: object;
  isMesh?: boolean;
}

const dimensionsOf = (table: Table, { x, y, op }: SurfaceTask): Dimensions => ({
  x: columnsDimension(table, [x], op),
  y: columnsDimension(table, [y], op),
});

const numbersOf = ({ data }: Grid): Numbers => new Numbers(new Float64Array(data));
const extentOf = ({ extent }: Numbers): Range => [extent.min, extent.max];

export function meshSurface(
  { vertices, triangles }: HostMesh,
  z: string,
  task: SurfaceTask,
): Promise<FieldSource> {
  const { rows, x, y, op } = task;
  const values = (vertices.resolve(z) === undefined && triangles.resolve(z) ? triangles : vertices).numbers(
    z,
    op,
  );
  const range = rows.selections.length === 0 ? extentOf(values) : undefined;
  return sourceOf(
    {
      name: z,
      dimensions: dimensionsOf(vertices, task),
      range,
      rows,
      step: trimesh({ x, y, z }),
      isMesh: true,
    },
    task,
  );
}

export async function densitySurface(table: Table, task: SurfaceTask): Promise<FieldSource> {
  const { rows, x, y, signal } = task;
  const step = kde2d({ x, y });
  const grid = await rows.evaluate<Grid>('surface', step, COARSE, signal);
  const columns = dimensionsOf(table, task);
  // The density reaches beyond the rows.
  const widened = ({ label, time }: Dimension, range: Range): Dimension =>
    dimension(label, time, new Numbers(Float64Array.from(range)));
  const dimensions = { x: widened(columns.x, grid.xRange), y: widened(columns.y, grid.yRange) };
  const range: Range = [0, numbersOf(grid).extent.max];
  return { ...(await sourceOf({ name: 'density', dimensions, range, rows, step }, task)), isFitted: true };
}

/** Linear between the points, over their Delaunay triangles. */
export async function scatteredSurface(table: Table, z: string, task: SurfaceTask): Promise<FieldSource> {
  const [x, y, values] = await verticesOf(table, z, task);
  // Each axis is scaled to its extent, so that the triangles do not depend on the units.
  const [across, up] = [x, y].map((axis) => {
    const [min, max] = extentOf(new Numbers(axis));
    return axis.map((value) => (value - min) / (max - min || 1));
  });
  const coordinates = Float64Array.from({ length: 2 * x.length }, (_, i) => (i % 2 ? up : across)[i >> 1]);
  const corners = x.length < 3 ? new Uint32Array() : new Delaunator(coordinates).triangles;
  const [v0, v1, v2] = [0, 1, 2].map((corner) => corners.filter((_, i) => i % 3 === corner));
  const mesh = { vertices: { x, y, z: values }, triangles: { v0, v1, v2 } };
  const range = extentOf(new Numbers(values));
  const rows = new RowSubset(mesh, []);
  return sourceOf({ name: z, dimensions: dimensionsOf(table, task), range, rows, step: trimesh() }, task);
}

/** x, y and z of the distinct places that have a value. Rows that share a place or a bin are averaged. */
async function verticesOf(table: Table, z: string, task: SurfaceTask): Promise<Float64Array[]> {
  const { rows, x, y, op, signal } = task;
  const own = [x, y, z].map((name) => table.numbers(name, op));
  const valued = new RowSubset(rows.input, [...rows.selections, { ranges: { [z]: [null, null] } }]);
  const shown = table.source ? undefined : await valued.select(table);
  const means = new Map<string, { count: number; sums: number[] }>();
  const add = (place: number[]): void => {
    if (!place.every(Number.isFinite)) return;
    const entry = remember(means, `${place[0]} ${place[1]}`, () => ({ count: 0, sums: [0, 0, 0] }));
    entry.count++;
    place.forEach((value, i) => (entry.sums[i] += value));
  };
  if (shown && shown.size <= MAX_POINTS) {
    for (const row of shown.slice()) add(own.map(({ values }) => values[row]));
  } else {
    const agg = summary({ x: mean(x), y: mean(y), z: mean(z) });
    const { grids } = await valued.evaluate<Grids>('bins', points({ x, y, agg }), BINS, signal);
    grids.z.data.forEach((value, bin) => add([grids.x.data[bin], grids.y.data[bin], value]));
  }
  return [0, 1, 2].map((i) => Float64Array.from(means.values(), ({ count, sums }) => sums[i] / count));
}

async function sourceOf(surface: Surface, task: SurfaceTask): Promise<FieldSource> {
  const { rows, step, name } = surface;
  const sample = async (view: typeof COARSE & Partial<FullView>, signal: AbortSignal): Promise<Field> => {
    const grid = await rows.evaluate<Grid>('surface', step, view, signal);
    return fieldOfGrid(grid, view, surface, task);
  };
  const field = await sample(COARSE, task.signal);
  return {
    nodes: field,
    field,
    sampled: {
      name,
      range: surface.range ?? extentOf(field.values(name, 'z')),
      sample(view, signal) {
        // Only a mesh of the user's says which vertices are joined across the antimeridian.
        const wrap = view.wrap && surface.isMesh;
        const own = wrap ? view : homeView(view, [field.xs[0], field.xs[field.xs.length - 1]]);
        return sample({ ...beyondFrame(own, task.spacing), wrap }, signal);
      },
    },
  };
}

function fieldOfGrid(
  grid: Grid,
  view: Partial<FullView>,
  { name, dimensions }: Surface,
  task: SurfaceTask,
): Field {
  const { width, height } = grid;
  const xs = pixelCentres(width, grid.xRange, view.xScale ?? 'linear');
  const ys = pixelCentres(height, grid.yRange, view.yScale ?? 'linear');
  const nodes = { layout: 'straight' as const, width, height, xs, ys };
  const numbers = numbersOf(grid);
  return {
    ...nodes,
    dimensions,
    values: () => numbers,
    rowAt(node) {
      const [x, y] = placeOf(nodes, node);
      const place = { [task.x]: task.labels.inRow(task.x, x), [task.y]: task.labels.inRow(task.y, y) };
      return { index: -1, row: { ...place, [name]: numbers.values[node] } };
    },
  };
}

// A grid's values along a line, or at some places, as a table.
import { NullableColumn } from '../../core/table/computed.js';
import type { Floats } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import { countBelow } from '../../core/util.js';
import { PixelfoldError } from '../../core/errors.js';
import { fieldOf } from './field.js';
import { namedLayers } from '../../core/cells.js';
import { INPUT_NAMES, type CheckedInput } from '../../core/input.js';
import { OptionPath } from '../../core/options/schema.js';
import type { Point } from '../../core/selection.js';
import { onField } from '../table/rows.js';
import { resultTable, type Named } from '../table/results.js';

interface Step {
  op: string;
  interpolate: 'nearest' | 'linear';
}

/** Where to sample, and for a path how far along it each place is. */
interface Places {
  places: Point[];
  distances?: number[];
}

/** The cells along one axis that make up a place, each with its share. Outside the grid there are none. */
function cellsAround(
  centres: Floats,
  ends: number[],
  place: number,
  interpolate: Step['interpolate'],
): [number, number][] {
  const last = centres.length - 1;
  const outer =
    last > 0 ? [1.5 * centres[0] - centres[1] / 2, 1.5 * centres[last] - centres[last - 1] / 2] : ends;
  // The ends are worked out from the centres, and may have been rounded.
  const slack = 1e-9 * Math.abs(outer[1] - outer[0]);
  if (!(place >= Math.min(...outer) - slack && place <= Math.max(...outer) + slack)) return [];
  const sign = centres[last] < centres[0] ? -1 : 1;
  const next = countBelow(centres.length, (i) => sign * centres[i], sign * place);
  if (next === 0 || next > last) return [[Math.min(next, last), 1]];
  const share = (place - centres[next - 1]) / (centres[next] - centres[next - 1]);
  if (interpolate === 'nearest' || share === 1) return [[share < 0.5 ? next - 1 : next, 1]];
  return [
    [next - 1, 1 - share],
    [next, share],
  ];
}

function alongPath(points: Point[], samples: number | undefined): Places {
  let length = 0;
  const corners = points.map(
    ([x, y], i) => (length += i > 0 ? Math.hypot(x - points[i - 1][0], y - points[i - 1][1]) : 0),
  );
  if (samples === undefined) return { places: points, distances: corners };
  const distances = Array.from({ length: samples }, (_, i) =>
    i === samples - 1 ? length : (i * length) / (samples - 1),
  );
  const places = distances.map((distance): Point => {
    const end = countBelow(corners.length, (i) => corners[i], distance);
    if (corners[end] === distance) return points[end];
    const share = (distance - corners[end - 1]) / (corners[end] - corners[end - 1]);
    return points[end - 1].map((from, axis) => from + share * (points[end][axis] - from)) as Point;
  });
  return { places, distances };
}

function sampleGrid(
  input: CheckedInput,
  { op, interpolate }: Step,
  placesIn: (xs: Floats, ys: Floats) => Places,
): Table {
  if (input.kind !== 'grid' && input.kind !== 'grids')
    throw new PixelfoldError('invalid-input', `${op}: needs a grid, but gets ${INPUT_NAMES[input.kind]}.`);
  const grids = namedLayers(input);
  const field = fieldOf({ kind: 'grids', key: input.key, grids }, {}, op);
  if (field.layout !== 'straight')
    throw new PixelfoldError('invalid-input', `${op}: cannot read a curved grid. Put quadmesh() before it.`);
  const { xs, ys, width, dimensions } = field;
  const [{ xRange, yRange }] = Object.values(grids);
  const { places, distances } = placesIn(xs, ys);

  const cells = places.map(([x, y]) =>
    cellsAround(ys, yRange, y, interpolate).flatMap(([row, up]) =>
      cellsAround(xs, xRange, x, interpolate).map(([column, across]) => [row * width + column, up * across]),
    ),
  );
  const column = (values: number[], time?: boolean): NullableColumn =>
    new NullableColumn(Float64Array.from(values), time ? { type: 'time', meaning: {} } : undefined);
  const sampled = Object.keys(grids).map((name): Named => {
    const { values } = field.values(name, 'grid');
    return [
      name,
      column(
        cells.map((shares) =>
          shares.reduce((sum, [cell, share]) => sum + share * values[cell], shares.length > 0 ? 0 : NaN),
        ),
      ),
    ];
  });
  return resultTable(op, [
    ...(['x', 'y'] as const).map((axis, i): Named => [
      axis,
      column(
        places.map((place) => place[i]),
        dimensions[axis].time,
      ),
    ]),
    ...(distances ? [['distance', column(distances)] as Named] : []),
    ...sampled,
  ]);
}

export const slice = onField((input, step: Step & { x?: number; y?: number }) =>
  sampleGrid(input, step, (xs, ys) => {
    const { op, x, y } = step;
    if ((x === undefined) === (y === undefined))
      new OptionPath('invalid-step', op).fail('needs either x or y: where to cut.');
    return { places: Array.from(x === undefined ? xs : ys, (along): Point => [x ?? along, y ?? along]) };
  }),
);

export const sample = onField((input, step: Step & { points: Point[]; samples?: number }) =>
  sampleGrid(input, step, () => alongPath(step.points, step.samples)),
);

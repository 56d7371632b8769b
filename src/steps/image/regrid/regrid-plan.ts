// Resolves regrid against its input and view, for any backend.
import { checkLongitudes, nearestTurn } from '../../../core/longitudes.js';
import { drawnValues } from '../../../core/cell-values.js';
import { derive } from '../../../core/derived.js';
import { PixelfoldError } from '../../../core/errors.js';
import type { HostImage } from '../../../core/input.js';
import { ascending } from '../../../core/options/types.js';
import { flipRows } from '../../../core/pack-pixels.js';
import { Words, type Numbers } from '../../../core/table/numbers.js';
import type { Row } from '../../../core/table/table.js';
import { clamp } from '../../../core/util.js';
import { fromFraction, toFraction, type FullView } from '../../../core/view.js';
import type { Raster } from '../../pixels.js';
import { REDUCTIONS, type Resampling } from '../../reductions/definitions.js';
import type { Selecting, Summing } from '../../reductions/measure.js';
import { footprintsOf, type Footprint } from './footprints.js';

/** The options of `regrid`, once checked. */
export interface RegridOptions {
  agg: { type: Resampling };
  interpolate: 'linear' | 'nearest';
  noData?: number;
}

/** An image's pixels, one word each, with row 0 first. */
export class Colors extends Words {
  constructor({ data, height }: HostImage) {
    super(new Uint32Array(flipRows(data, height).buffer));
  }
}

export interface RegridPlan {
  cells: Numbers | Colors;
  /** The cells in one row of the input, not counting layers. */
  width: number;
  depth: number;
  reduction: Summing | Selecting | 'mode';
  columns: Footprint[];
  rows: Footprint[];
  /** The most times that a cell is looked at. */
  looks: number;
}

/** A mode looks at a pixel's cells once for each distinct value among them. */
const MAX_MODE_WORK = 2 ** 24;
/** With no more than this under a pixel, it is not worth counting the distinct values. */
const FEW_CELLS = 64;

const reductionOf = (type: Resampling): RegridPlan['reduction'] =>
  type === 'mode' ? type : REDUCTIONS[type].measure;

function cellsOf(raster: Raster, step: RegridOptions): Numbers | Colors {
  if (raster.kind === 'image')
    return derive([raster.data], `colors ${raster.height}`, () => new Colors(raster));
  return drawnValues({ ...raster, noData: step.noData ?? raster.noData }).numbers;
}

export function planRegrid(raster: Raster, step: RegridOptions, view: FullView): RegridPlan {
  if (view.wrap) checkLongitudes('regrid', view, ascending(raster.xRange));
  const plan = {
    cells: cellsOf(raster, step),
    width: raster.width,
    depth: raster.kind === 'grid' ? raster.depth : 1,
    reduction: reductionOf(step.agg.type),
    columns: footprintsOf(
      raster.width,
      raster.xRange,
      { size: view.width, range: view.xRange, scale: view.xScale, wrap: view.wrap },
      step.interpolate,
    ),
    rows: footprintsOf(
      raster.height,
      raster.yRange,
      { size: view.height, range: view.yRange, scale: view.yScale },
      step.interpolate,
    ),
  };
  return { ...plan, looks: plan.reduction === 'mode' ? looksOfMode(plan) : 1 };
}

function looksOfMode({ cells, columns, rows }: Omit<RegridPlan, 'looks'>): number {
  const widest = (footprints: Footprint[]): number =>
    footprints.reduce((most, { count }) => Math.max(most, count), 0);
  const under = widest(columns) * widest(rows);
  if (under <= FEW_CELLS) return Math.max(under, 1);
  const distinct = derive([cells], 'distinct', () => {
    const seen = new Set<number>();
    for (let i = 0; i < cells.values.length && seen.size <= Math.sqrt(MAX_MODE_WORK); i++)
      seen.add(cells.values[i]);
    return seen.size;
  });
  const looks = Math.max(Math.min(under, distinct), 1);
  if (under * looks <= MAX_MODE_WORK) return looks;
  throw new PixelfoldError(
    'too-large',
    `regrid: a mode over ${under} cells a pixel, with ${distinct} or more distinct values, is too slow. Use a larger view.`,
  );
}

/** The cell under a point, as a row. */
export function cellUnder(
  raster: Raster,
  step: RegridOptions,
  given: { x: number; y: number },
  { wrap }: FullView,
): { index: number; row: Row } {
  const point = wrap
    ? { ...given, x: nearestTurn(given.x, (raster.xRange[0] + raster.xRange[1]) / 2) }
    : given;
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const count = axis === 'x' ? raster.width : raster.height;
    const range = raster[`${axis}Range`];
    const place = clamp(Math.floor(toFraction(point[axis], range, 'linear') * count), 0, count - 1);
    const centre = fromFraction((place + 0.5) / count, range, 'linear');
    return { place, centre: raster.time[axis] ? new Date(centre) : centre };
  });
  const index = y.place * raster.width + x.place;
  const { values } = cellsOf(raster, step);
  const where = { x: x.centre, y: y.centre };
  if (raster.kind === 'grid')
    return {
      index,
      row: {
        ...where,
        ...(raster.depth === 1 && { value: Number.isNaN(values[index]) ? null : values[index] }),
      },
    };
  const [red, green, blue, alpha] = new Uint8Array(values.buffer, 4 * index, 4);
  return { index, row: { ...where, red, green, blue, alpha } };
}

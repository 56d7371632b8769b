// A variable's cells and their places, as the CF conventions describe them.
import type { Quantity } from '../../core/about.js';
import { quote } from '../../core/errors.js';
import { curved, lineOf, straight, type Line, type Placement, type Sizes } from '../grid/placement.js';
import type { Level, Raster } from '../grid/raster.js';
import { AXES, joinNotes, lengthOf } from '../grid/types.js';
import { coordinateOf, crsOf, isDegrees, type Axes } from './axes.js';
import { isNumeric, quantityIn, spansAt, type Dataset, type Variable } from './dataset.js';
import { timesIn, unitOfCounts } from './dimensions.js';
import { unwrap, unwrapRows } from './longitudes.js';
import { INVALID_NOTE, readCoordinates, readValues, transposed } from './values.js';

/** An array without chunks is read in bands of about this many cells. */
const BAND_CELLS = 2 ** 20;

export interface DrawnAxis extends Quantity {
  line: Line;
  /** Set if the file's coordinates could not be used. */
  note?: string;
}

export const sizeOf = ({ dimensions, shape }: Variable, axes: Axes, lengths = shape): Sizes => ({
  x: lengths[dimensions.indexOf(axes.x)],
  y: lengths[dimensions.indexOf(axes.y)],
});

function isMonotonic(values: Float64Array): boolean {
  const sign = Math.sign(values[values.length - 1] - values[0]);
  return values.every(
    (value, i) => Math.abs(value) < 1e30 && (i === 0 || sign * (value - values[i - 1]) > 0),
  );
}

export async function readAxis(
  dataset: Dataset,
  of: Variable,
  dimension: string,
  signal?: AbortSignal,
): Promise<DrawnAxis> {
  const length = of.shape[of.dimensions.indexOf(dimension)];
  const counted: DrawnAxis = { label: `${dimension} (index)`, line: { length, ends: [-0.5, length - 0.5] } };
  const variable = coordinateOf(dataset, of, dimension);
  if (!variable || !isNumeric(variable)) return counted;
  const centres = await readCoordinates(variable, signal);
  if (isDegrees(variable, 'x') && !isMonotonic(centres)) unwrap(centres);
  if (!isMonotonic(centres))
    return {
      ...counted,
      note: `The values of ${quote(dimension)} are not in order, so it is drawn by index`,
    };
  const { label } = quantityIn(variable);
  const times = timesIn(variable, centres);
  if (times?.[0] instanceof Date)
    return { label, line: lineOf(Float64Array.from(times as Date[], Number), true) };
  return { label, unit: unitOfCounts(variable), line: lineOf(centres) };
}

function levelOf(
  dataset: Dataset,
  variable: Variable,
  axes: Axes,
  indexes: Record<string, number>,
  placement: Placement,
  onInvalid: () => void,
): Level {
  const [across, up] = AXES.map((axis) => variable.dimensions.indexOf(axes[axis]));
  const { size } = placement;
  const band =
    across > up
      ? { x: size.x, y: Math.ceil(BAND_CELLS / size.x) }
      : { x: Math.ceil(BAND_CELLS / size.y), y: size.y };
  const chunk = variable.chunks && sizeOf(variable, axes, variable.chunks);
  return {
    placement,
    block: chunk ?? band,
    async read(box, signal) {
      const spans = spansAt(variable, indexes).with(across, box.x).with(up, box.y);
      const values = await readValues(dataset, variable, spans, signal, onInvalid);
      return across > up ? values : transposed(values, lengthOf(box.y));
    },
  };
}

export type Place = Omit<Raster, 'kind' | 'levels'> & {
  placement: Placement;
  /** Set if its cells are placed by their indexes alone. */
  isCounted?: boolean;
};

export function straightPlace(dataset: Dataset, variable: Variable, axes: Axes, drawn: DrawnAxis[]): Place {
  const [x, y] = drawn.map(({ label, unit }) => ({ label, ...(unit && { unit }) }));
  const note = drawn.find((axis) => axis.note)?.note;
  const [across, up] = AXES.map((axis) => coordinateOf(dataset, variable, axes[axis]));
  const crs: Place['crs'] =
    note || !across || !up ? { name: 'indexes', units: 'other' } : crsOf(dataset, variable, across, up);
  return { x, y, note, crs, placement: straight(drawn[0].line, drawn[1].line), isCounted: !across || !up };
}

export async function curvedPlace(
  dataset: Dataset,
  { x, y }: NonNullable<Axes['curved']>,
  indexes: Record<string, number>,
  signal?: AbortSignal,
): Promise<Place> {
  const [longitudes, latitudes] = await Promise.all(
    [x, y].map(async (each) =>
      Float64Array.from(await readValues(dataset, each, spansAt(each, indexes), signal)),
    ),
  );
  // Swaths mark the cells that they could not place with values such as -999.
  for (const [i, latitude] of latitudes.entries())
    if (!(Math.abs(latitude) <= 90.001 && Math.abs(longitudes[i]) <= 720)) latitudes[i] = longitudes[i] = NaN;
  const [rows, columns] = x.shape.slice(-2);
  const isCut = unwrapRows(longitudes, columns);
  return {
    x: quantityIn(x),
    y: quantityIn(y),
    crs: crsOf(dataset, x, x, y),
    note: isCut ? 'The cells along a cut from the pole are left out' : undefined,
    placement: curved({ x: columns, y: rows }, longitudes, latitudes),
  };
}

/** An overview that has no coordinates of its own spans what the full resolution does. */
export function asOverview(place: Place, full: Place): Place {
  if (!place.isCounted) return place;
  const { extent, flips } = full.placement;
  const [x, y] = AXES.map((axis): Line => {
    const [low, high] = extent[axis];
    return { length: place.placement.size[axis], ends: flips[axis] ? [high, low] : [low, high] };
  });
  return { ...place, placement: straight(x, y) };
}

/** `places` has one for the variable, and one for each of its overviews. */
export function rasterOf(
  dataset: Dataset,
  variable: Variable,
  axes: Axes,
  indexes: Record<string, number>,
  places: Place[],
): Raster {
  const [{ x, y, crs, note }] = places;
  const all = [variable, ...(variable.overviews ?? [])];
  const onInvalid = (): void => void (raster.note = joinNotes(note, INVALID_NOTE));
  const levels = places.map(({ placement }, i) =>
    levelOf(dataset, all[i], axes, indexes, placement, onInvalid),
  );
  const raster: Raster = { kind: 'grid', x, y, crs, note, levels };
  return raster;
}

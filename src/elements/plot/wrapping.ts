// What a plot does differently when its x is a longitude. Its layers repeat by themselves, from the view's `wrap`.
import { derive } from '../../core/derived.js';
import { boundsOf } from '../../core/dimensions.js';
import { nearestTurn, shiftsInto, TURN, viewOfCopy } from '../../core/longitudes.js';
import { ascending, type Range } from '../../core/options/types.js';
import type { CheckedSelection } from '../../core/selection.js';
import { toFraction, type FullView } from '../../core/view.js';
import type { Glyph } from '../../steps/glyphs/glyph.js';
import { narrowestArc } from '../../steps/glyphs/narrowest-arc.js';
import type { AxisContent, Layer, Plot, Region } from '../contracts.js';
import { longitudesOf, knownExtent, shiftedRegion } from '../layers/copies.js';
import { boxOf } from '../layers/region-selection.js';
import { linearValues } from './number-ticks.js';
import type { Tick } from './ticks.js';

/** In degrees. Each divides a turn, as do the round numbers below them. */
const TICK_STEPS = [10, 15, 30, 45, 60, 90, 180, 360];
const CSS_PIXELS_PER_TICK = 80;

const middleOf = ([low, high]: Range): number => (low + high) / 2;
const widthOf = ([low, high]: Range): number => high - low;

/** The layers that aggregate have the shapes that they draw here. */
type WithGlyph = Layer & { pixels?: { pipeline?: { glyph?: Glyph } } };

/** A layer on both sides of the antimeridian spans the short way between them. */
function arcOf(layer: WithGlyph): Range | undefined {
  const extent = knownExtent(layer);
  const glyph = layer.pixels?.pipeline?.glyph;
  // The layer will say so itself if its geometries are not in degrees.
  const isInDegrees = (glyph?.geometries?.units ?? 'degrees') === 'degrees';
  if (!extent || !glyph || !isInDegrees || widthOf(extent) <= TURN / 2) return extent;
  const arc = derive([glyph], 'arc', () => narrowestArc(glyph) ?? extent);
  return widthOf(arc) < (2 / 3) * widthOf(extent) ? arc : extent;
}

/** The same contents, each on the turn of the first, and together no wider than one turn. */
export function aligned(contents: AxisContent[], plot: Plot): AxisContent[] {
  const layers = [...(plot.link?.plots ?? [plot])].flatMap((each) => each.layers);
  const own = contents.map((content) => {
    const layer = layers.find((each) => each.contents.x === content);
    return layer && arcOf(layer);
  });
  const known = own.filter((arc) => arc !== undefined);
  if (known.length === 0) return contents;
  const widest = known.reduce((a, b) => (widthOf(b) > widthOf(a) ? b : a));
  const moved = ([low, high]: Range): Range => {
    const turns = Math.round((middleOf(known[0]) - middleOf([low, high])) / TURN);
    return [low + TURN * turns, high + TURN * turns];
  };
  const ends = known.flatMap(moved);
  const isWhole = Math.max(...ends) - Math.min(...ends) > TURN;
  const whole: Range = [middleOf(widest) - TURN / 2, middleOf(widest) + TURN / 2];
  return contents.map((content, i) => {
    const arc = own[i];
    return arc ? { ...content, bounds: () => [boundsOf(...(isWhole ? whole : moved(arc)))] } : content;
  });
}

/** A selection names the rows' own longitudes, whichever of their copies the region lies over. */
export function selectCopies(layer: Layer, region: Region): CheckedSelection | undefined {
  const { x } = boxOf(region);
  const shifts = x ? shiftsInto(x, longitudesOf(layer)) : [];
  const parts = shifts.flatMap((shift) => layer.selectRegion(shiftedRegion(region, -shift)) ?? []);
  return parts.length > 1 ? { or: parts } : (parts[0] ?? layer.selectRegion(region));
}

/** The view in which a layer's selected box lies where its copy nearest to the middle of this one does. */
export function viewOfBox(layer: Layer | undefined, view: FullView | undefined): FullView | undefined {
  const [low, high] = layer?.ownSelection?.ranges?.[layer.axisColumns.x ?? ''] ?? [];
  if (!view || typeof low !== 'number' || typeof high !== 'number') return view;
  const middle = middleOf([low, high]);
  return viewOfCopy(view, nearestTurn(middle, middleOf(view.xRange)) - middle);
}

/** East and west of Greenwich, since the axis goes on past either way of numbering longitudes. */
export function longitudeTicks({ xRange }: FullView, length: number): Tick[] {
  const [low, high] = ascending(xRange);
  const count = Math.max(3, Math.floor(length / CSS_PIXELS_PER_TICK));
  const least = (high - low) / count;
  const round = linearValues(low, high, count);
  const step = TICK_STEPS.find((each) => each >= least) ?? TURN * Math.ceil(least / TURN);
  const first = Math.ceil(low / step);
  const isFine = least < TICK_STEPS[0];
  const values = isFine
    ? round.values
    : Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
  return values.map((value) => {
    const longitude = nearestTurn(value, 0);
    const degrees = Math.abs(longitude);
    const side = longitude < 0 ? 'W' : 'E';
    const label = `${isFine ? round.label(degrees) : degrees}°${degrees % (TURN / 2) === 0 ? '' : side}`;
    return { position: toFraction(value, xRange, 'linear'), label };
  });
}

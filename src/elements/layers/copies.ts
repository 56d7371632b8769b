// How layers that paint their own marks repeat, in a plot that wraps.
import { nearestTurn, shiftsInto, TURN, viewOfCopy } from '../../core/longitudes.js';
import type { Range } from '../../core/options/types.js';
import { clamp } from '../../core/util.js';
import { pixelOf, type FullView } from '../../core/view.js';
import type { Layer, Region } from '../contracts.js';
import type { Hit } from '../events.js';

/** Longitudes are written from −180 to 180, or from 0 to 360. */
const ANY_LONGITUDE: Range = [-TURN / 2, TURN];

/** The longitudes that a layer's data spans, unless only a data source knows. */
export function knownExtent({ contents, table }: Pick<Layer, 'contents' | 'table'>): Range | undefined {
  const bounds = !table?.source && contents.x?.bounds('linear', new AbortController().signal);
  if (!Array.isArray(bounds)) return undefined;
  const low = Math.min(...bounds.map(({ min }) => min));
  const high = Math.max(...bounds.map(({ max }) => max));
  return low <= high ? [low, high] : undefined;
}

export const longitudesOf = (layer: Layer): Range => knownExtent(layer) ?? ANY_LONGITUDE;

/** A view that does not wrap, and has all that this one shows of some data. */
export function homeView({ wrap, ...view }: FullView, extent: Range): FullView {
  const shifts = wrap ? shiftsInto(view.xRange, extent) : [];
  if (shifts.length <= 1 || extent[0] === extent[1]) return viewOfCopy(view, shifts[0] ?? 0);
  const share = (extent[1] - extent[0]) / Math.abs(view.xRange[1] - view.xRange[0]);
  return { ...view, xRange: extent, width: Math.ceil(view.width * Math.min(share, 2)) };
}

/** What `inspect` finds at a layer's own longitude, placed on the copy that lies at `x`. */
export async function inspectCopy(
  layer: Layer,
  x: number,
  inspect: (own: number) => Promise<Hit | undefined>,
): Promise<Hit | undefined> {
  if (!layer.renderContext.view?.wrap) return inspect(x);
  const [low, high] = longitudesOf(layer);
  const own = nearestTurn(x, (low + high) / 2);
  const hit = await inspect(own);
  return hit && { ...hit, x: hit.x + (x - own) };
}

/** Keeps what is painted next between two longitudes. `scale` is the view's pixels to a unit of the context. */
export function clipTo(context: CanvasRenderingContext2D, view: FullView, range: Range, scale = 1): void {
  // At whole pixels, so that no seam shows.
  const [left, right] = range.map((x) => Math.round(clamp(pixelOf(view, [x, 0])[0], 0, view.width)) / scale);
  context.beginPath();
  context.rect(left, 0, right - left, view.height / scale);
  context.clip();
  context.beginPath();
}

/** The extent, widened on both sides to a whole turn. */
export function turnAround([low, high]: Range): Range {
  const margin = Math.max(TURN - (high - low), 0) / 2;
  return [low - margin, high + margin];
}

export function shiftedRegion(region: Region, shift: number): Region {
  if ('lasso' in region) return { lasso: region.lasso.map(([x, y]) => [x + shift, y]) };
  const { x } = region.box;
  return x ? { box: { ...region.box, x: [x[0] + shift, x[1] + shift] } } : region;
}

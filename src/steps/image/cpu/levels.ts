// What shading knows about a grid: each pixel's level, which is the total over its layers, and their scale.
import { inSlices } from '../../../core/pace.js';
import type { Shape } from '../../../core/stored.js';
import type { Work } from '../../../cpu/worker/commands.js';
import type { Memory } from '../../../cpu/worker/memory.js';
import { reachOf, type ShadeOptions } from '../shade-plan.js';
import { FILLED, MAX_WORD, type Cells } from './cells.js';

export interface Levels {
  /** Plain counts are their own levels, with 0 for an empty pixel. Otherwise that is NaN. */
  values: Cells;
  /** The range of the finite levels, or the span. */
  low: number;
  high: number;
  /** The lowest single layer. */
  baseline: number;
  /** Whether the values are distances from a centre, whose scale starts at 0. */
  centered?: boolean;
}

export function* findLevels(
  memory: Memory,
  cells: Cells,
  shape: Shape,
  { span, center, mixed }: Pick<ShadeOptions, 'span' | 'center' | 'mixed'>,
): Work<Levels> {
  if (center !== undefined) return yield* findDistances(memory, cells, shape, center, reachOf(center, span));
  const { width, height, depth, format } = shape;
  const pixels = width * height;
  const levels = { values: cells, low: Infinity, high: -Infinity, baseline: Infinity };
  if (cells instanceof Uint32Array && format === 'counts' && depth === 1 && !span) {
    yield* inSlices(0, pixels, (from, to) => widenByCounts(levels, cells, from, to));
  } else {
    if (format !== 'floats' || depth > 1) {
      const totals = new Float64Array(memory.take(8 * pixels));
      levels.values = totals;
      // The first layer of sums of colours is their total already.
      const layers = mixed ? 1 : depth;
      const step = Math.ceil(2 ** 17 / layers);
      for (let from = 0; from < pixels; from += step)
        yield addLayers(levels, totals, cells, shape, layers, from, Math.min(from + step, pixels));
    }
    yield* inSlices(0, pixels, (from, to) => widen(levels, levels.values as Float64Array, from, to));
  }
  // With no finite value at all, anything finite will do.
  const [low, high, baseline] = [...(span ?? [levels.low, levels.high]), levels.baseline].map((value) =>
    Number.isFinite(value) ? value + 0 : 0,
  );
  return { values: levels.values, low, high, baseline };
}

/** What image/distances.wgsl gives. A cell at the centre takes no part in the scale. */
function* findDistances(
  memory: Memory,
  cells: Cells,
  shape: Shape,
  center: number,
  reach?: number,
): Work<Levels> {
  const [least, most] = FILLED[shape.format];
  const values = new Float64Array(memory.take(8 * cells.length));
  const levels = { values, low: 0, high: 0, baseline: 0, centered: true };
  yield* inSlices(0, cells.length, (from, to) => {
    for (let pixel = from; pixel < to; pixel++) {
      const cell = cells[pixel];
      values[pixel] = cell >= least && cell <= most && cell !== center ? Math.abs(cell - center) : NaN;
    }
    widen(levels, values, from, to);
  });
  return { ...levels, high: reach ?? levels.high };
}

function widenByCounts(levels: Levels, counts: Uint32Array, from: number, to: number): void {
  // Taking 1 first makes an empty pixel the highest.
  let least = MAX_WORD;
  let most = 0;
  for (let pixel = from; pixel < to; pixel++) {
    const count = counts[pixel];
    if ((count - 1) >>> 0 < least) least = (count - 1) >>> 0;
    if (count > most) most = count;
  }
  if (most === 0) return;
  levels.low = Math.min(levels.low, least + 1);
  levels.high = Math.max(levels.high, most);
}

function widen(levels: Levels, values: Float64Array, from: number, to: number): void {
  let { low, high } = levels;
  for (let pixel = from; pixel < to; pixel++) {
    const value = values[pixel];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  levels.low = low;
  levels.high = high;
}

function addLayers(
  levels: Levels,
  totals: Float64Array,
  cells: Cells,
  shape: Shape,
  layers: number,
  from: number,
  to: number,
): void {
  const { depth, format } = shape;
  const [least, most] = FILLED[format];
  const limit = format === 'floats' ? Infinity : MAX_WORD;
  let { baseline } = levels;
  for (let pixel = from; pixel < to; pixel++) {
    let total = 0;
    let filled = 0;
    for (let at = pixel * depth; at < pixel * depth + layers; at++) {
      const cell = cells[at];
      if (cell < baseline && cell > -Infinity) baseline = cell;
      if (!(cell >= least && cell <= most)) continue;
      total += cell;
      filled = 1;
    }
    totals[pixel] = filled === 0 ? NaN : Math.min(total, limit);
  }
  if (depth > 1) levels.baseline = baseline;
}

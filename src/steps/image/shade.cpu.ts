import { inSlices } from '../../core/pace.js';
import { clamp } from '../../core/util.js';
import type { Store } from '../../cpu/host/cpu.js';
import type { Job } from '../../cpu/host/job.js';
import { command, type Work } from '../../cpu/worker/commands.js';
import type { Memory } from '../../cpu/worker/memory.js';
import type { Stores } from '../operation.js';
import { FEW_CATEGORIES, meanChannel } from '../reductions/states/mix.js';
import { EXAMPLES, FINDINGS_BYTES } from './color-scale.js';
import { packColor } from './cpu/blend.js';
import { FILLED, viewCells, type Cells } from './cpu/cells.js';
import { placeByRank } from './cpu/equalize.js';
import { findLevels, type Levels } from './cpu/levels.js';
import { placeByCurve, type Placing } from './cpu/placing.js';
import { RAMP_STEPS, rampTable, type ShadePlan } from './shade-plan.js';

const shadeStore = command(
  'shade',
  function* ({ memory }, target: Stores<number>, source: number, plan: ShadePlan): Work {
    const [image, findings] = yield* shade(memory, memory.get(source), plan);
    memory.keep(target.store, image);
    if (target.findings !== undefined) memory.keep(target.findings, findings);
  },
);

export function recordShade(job: Job, plan: ShadePlan, [grid]: Store[]): Stores<Store> {
  const store = job.store(4 * plan.shape.width * plan.shape.height);
  const findings = plan.paint.kind === 'ramp' ? job.store(FINDINGS_BYTES) : undefined;
  job.pass(shadeStore({ store: store.id, findings: findings?.id }, grid.id, plan));
  return { store, findings };
}

/** Returns the image, and for a ramp the findings. */
export function* shade(memory: Memory, grid: ArrayBuffer, plan: ShadePlan): Work<ArrayBuffer[]> {
  const { shape, step, paint } = plan;
  const cells = viewCells(grid, shape);
  const image = new Int32Array(memory.take(4 * shape.width * shape.height));
  if (paint.kind === 'codes') {
    const colors = new Map(paint.codes.map((code, i) => [code, packColor(...paint.colors[i])]));
    // In a grid of counts, 0 may well be a code. Only an empty row index could be taken for one.
    if (shape.format === 'rows') colors.delete(FILLED.rows[1] + 1);
    yield* inSlices(0, image.length, (from, to) => {
      for (let pixel = from; pixel < to; pixel++) image[pixel] = colors.get(cells[pixel]) ?? 0;
    });
    return [image.buffer];
  }

  const levels = yield* findLevels(memory, cells, shape, step);
  // Each pixel's colour takes the place of its slot.
  const placing = yield* step.how === 'eq_hist'
    ? placeByRank(memory, levels, step.rescaleDiscreteLevels, image)
    : placeByCurve(levels, step.how, image);
  if (paint.kind === 'mix') return [yield* paintPlaced(memory, cells, plan, levels, placing)];
  const findings = describeScale(levels, placing, new Float64Array(memory.take(FINDINGS_BYTES)));
  return [yield* paintPlaced(memory, cells, plan, levels, placing), findings.buffer];
}

/** Turns the placing's slots into the image. */
export function* paintPlaced(
  memory: Memory,
  cells: Cells,
  plan: ShadePlan,
  levels: Levels,
  placing: Placing,
): Work<ArrayBuffer> {
  const { shape, step, paint } = plan;
  const image = placing.slots;
  if (step.mixed) {
    yield* inSlices(0, image.length, (from, to) => paintSums(cells, plan, placing, from, to));
    return image.buffer as ArrayBuffer;
  }
  if (paint.kind === 'mix') {
    const colors = Float64Array.from(paint.colors.flat());
    const rows = Math.ceil(2 ** 16 / shape.depth);
    for (let from = 0; from < image.length; from += rows) {
      const to = Math.min(from + rows, image.length);
      yield paintMix(cells, plan, colors, step.colorBaseline ?? levels.baseline, placing, from, to);
    }
    return image.buffer as ArrayBuffer;
  }
  const ramp = new Int32Array(rampTable(paint.colors).buffer);
  const { center } = step;
  if (center !== undefined) {
    yield* inSlices(0, image.length, (from, to) =>
      paintCentered(cells, shape, center, placing, ramp, from, to),
    );
    return image.buffer as ArrayBuffer;
  }
  const colors = new Int32Array(memory.take(4 * placing.positions.length));
  colorSlots(placing, ramp, colors);
  yield* inSlices(0, image.length, (from, to) => lookUp(image, colors, from, to));
  return image.buffer as ArrayBuffer;
}

export const stepAt = (position: number): number => (position * RAMP_STEPS + 0.5) | 0;

function colorSlots({ positions, lastPixels }: Placing, ramp: Int32Array, colors: Int32Array): void {
  colors[0] = 0;
  for (let slot = 1; slot < colors.length; slot++)
    if (lastPixels === undefined || lastPixels[slot] >= 0) colors[slot] = ramp[stepAt(positions[slot])];
}

/** The placing is that of the distances from the centre. */
function paintCentered(
  cells: Cells,
  { format }: ShadePlan['shape'],
  center: number,
  { slots: image, positions }: Placing,
  ramp: Int32Array,
  from: number,
  to: number,
): void {
  const [least, most] = FILLED[format];
  for (let pixel = from; pixel < to; pixel++) {
    const cell = cells[pixel];
    const away = image[pixel] === 0 ? 0 : stepAt(positions[image[pixel]]) >> 1;
    image[pixel] = cell >= least && cell <= most ? ramp[RAMP_STEPS / 2 + (cell < center ? -away : away)] : 0;
  }
}

function lookUp(image: Int32Array, colors: Int32Array, from: number, to: number): void {
  for (let pixel = from; pixel < to; pixel++) image[pixel] = colors[image[pixel]];
}

/** What image/legend.wgsl gives: the two ends, and under eq_hist the last pixel in each part of the scale. */
function describeScale<T extends Float64Array>(
  { values, low, high }: Levels,
  placing: Placing,
  findings: T,
): T {
  const { slots, positions, lastPixels } = placing;
  findings.fill(NaN);
  if (hasFilled(slots)) findings.set([low, 0, high, 1]);
  const examples = new Int32Array(EXAMPLES).fill(-1);
  for (let slot = 1; lastPixels !== undefined && slot < lastPixels.length; slot++) {
    const pixel = lastPixels[slot];
    if (pixel < 0) continue;
    const part = ((stepAt(positions[slot]) * (EXAMPLES - 1)) / RAMP_STEPS) | 0;
    if (pixel < examples[part]) continue;
    examples[part] = pixel;
    findings[4 + 2 * part] = clamp(values[pixel], low, high) + 0;
    findings[5 + 2 * part] = positions[slot];
  }
  return findings;
}

function hasFilled(slots: Int32Array): boolean {
  for (let pixel = 0; pixel < slots.length; pixel++) if (slots[pixel] !== 0) return true;
  return false;
}

/** Mixes the colours of a pixel's layers by their values. Alpha follows the position of the total. */
function paintMix(
  cells: Cells,
  { shape: { depth, format }, step: { minAlpha, alpha } }: ShadePlan,
  colors: Float64Array,
  baseline: number,
  { slots: image, positions }: Placing,
  from: number,
  to: number,
): void {
  const [least, most] = FILLED[format];
  // Halved, so that no difference overflows.
  const heightOf = (cell: number): number => Math.min(cell, Number.MAX_VALUE) / 2 - baseline / 2;
  // Where `paintSums` may stand in, the weights are not scaled. Both are then exact, and round a tie alike.
  const isExact = format === 'counts' && baseline === 0 && depth > FEW_CATEGORIES;
  for (let pixel = from; pixel < to; pixel++) {
    if (image[pixel] === 0) continue;
    const first = pixel * depth;
    let highest = -Infinity;
    for (let at = first; at < first + depth; at++)
      if (cells[at] > highest && cells[at] >= least && cells[at] <= most) highest = cells[at];
    const tallest = isExact ? 1 : heightOf(highest);
    let red = 0;
    let green = 0;
    let blue = 0;
    let opacity = 0;
    let weights = 0;
    for (let layer = 0; layer < depth; layer++) {
      const cell = cells[first + layer];
      if (!(cell >= least && cell <= most)) continue;
      const weight = tallest > 0 ? heightOf(cell) / tallest : 1;
      if (!(weight > 0)) continue;
      red += weight * colors[4 * layer];
      green += weight * colors[4 * layer + 1];
      blue += weight * colors[4 * layer + 2];
      opacity += weight * colors[4 * layer + 3];
      weights += weight;
    }
    const strength = (minAlpha + (alpha - minAlpha) * positions[image[pixel]]) / 255;
    image[pixel] = packColor(red / weights, green / weights, blue / weights, (opacity / weights) * strength);
  }
}

/** What `paintMix` gives for a baseline of 0, from the sums of the colours. */
function paintSums(
  sums: Cells,
  { step: { minAlpha, alpha } }: ShadePlan,
  { slots: image, positions }: Placing,
  from: number,
  to: number,
): void {
  for (let pixel = from; pixel < to; pixel++) {
    if (image[pixel] === 0) continue;
    const strength = (minAlpha + (alpha - minAlpha) * positions[image[pixel]]) / 255;
    image[pixel] = packColor(
      meanChannel(sums, pixel, 0),
      meanChannel(sums, pixel, 1),
      meanChannel(sums, pixel, 2),
      meanChannel(sums, pixel, 3) * strength,
    );
  }
}

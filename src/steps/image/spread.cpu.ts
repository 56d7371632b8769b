// Each filled pixel is composited onto those that it reaches, in grid order, so the cost follows what is painted.
import type { Shape } from '../../core/stored.js';
import type { Store } from '../../cpu/host/cpu.js';
import type { Job } from '../../cpu/host/job.js';
import { command, type Work } from '../../cpu/worker/commands.js';
import type { Memory } from '../../cpu/worker/memory.js';
import type { Stores } from '../operation.js';
import { blend } from './cpu/blend.js';
import { EMPTY, FILLED, MAX_WORD, viewCells, type Cells } from './cpu/cells.js';
import { Occupancy } from './cpu/occupancy.js';
import type { Mask, Operator, SpreadPlan } from './spread-plan.js';

/** A mask, as the steps from a source to the pixels that it reaches. */
interface Brush {
  columns: Int32Array;
  rows: Int32Array;
  pixels: Int32Array;
  reach: number;
}

/** Composites one source onto `count` pixels, which lie these steps from it. */
type Stamp = (source: number, steps: Int32Array, count: number) => void;

const spreadStore = command(
  'spread',
  function* ({ memory }, target: Required<Stores<number>>, source: number, plan: SpreadPlan): Work {
    const [output, findings] = yield* spread(memory, memory.get(source), plan);
    memory.keep(target.store, output);
    memory.keep(target.findings, findings);
  },
);

export function recordSpread(job: Job, plan: SpreadPlan, [source]: Store[]): Stores<Store> {
  const store = job.store(source.bytes);
  const findings = job.store(8);
  job.pass(spreadStore({ store: store.id, findings: findings.id }, source.id, plan));
  return { store, findings };
}

/** Returns the pixels, and findings that start with the index of the mask that was used. */
function* spread(memory: Memory, source: ArrayBuffer, plan: SpreadPlan): Work<ArrayBuffer[]> {
  const { shape, how, masks, threshold } = plan;
  const output = memory.take(source.byteLength);
  const from = viewCells(source, shape);
  const to = viewCells(output, shape);
  const occupancy = new Occupancy(memory, shape);
  memory.keepAlive('occupancy', occupancy);
  yield* occupancy.mark(from);
  const choice = threshold === undefined ? 0 : occupancy.radiusFor(threshold, masks.length - 1);
  const findings = Uint32Array.of(choice, Number(choice > 0)).buffer;
  if (threshold !== undefined && choice === 0) {
    to.set(from);
    return [output, findings];
  }

  to.fill(EMPTY[shape.format]);
  const brush = brushOf(masks[choice], shape.width);
  const top = new Int32Array(source);
  const bottom = new Int32Array(output);
  const stamp: Stamp =
    shape.format === 'colors'
      ? (pixel, steps, count) => stampColor(top, bottom, how, pixel, steps, count)
      : (pixel, steps, count) => stampCells(from, to, shape, how, pixel, steps, count);
  const inside = new Int32Array(brush.pixels.length);
  for (let row = 0; row < shape.height; row++) yield spreadRow(occupancy, shape, row, brush, inside, stamp);
  return [output, findings];
}

function brushOf(mask: Mask, width: number): Brush {
  return {
    columns: Int32Array.from(mask, ([x]) => -x),
    rows: Int32Array.from(mask, ([, y]) => -y),
    pixels: Int32Array.from(mask, ([x, y]) => -y * width - x),
    reach: mask.reduce((most, [x, y]) => Math.max(most, Math.abs(x), Math.abs(y)), 0),
  };
}

/** `inside` is room for the steps that stay within the grid. */
function spreadRow(
  occupancy: Occupancy,
  { width, height }: Shape,
  row: number,
  { columns, rows, pixels, reach }: Brush,
  inside: Int32Array,
  stamp: Stamp,
): void {
  const start = occupancy.startOf(row);
  for (let left = 0; left < width; left += 32) {
    for (let bits = occupancy.words[start + (left >> 5)]; bits !== 0; bits &= bits - 1) {
      const column = left + 31 - Math.clz32(bits & -bits);
      if (column >= reach && column < width - reach && row >= reach && row < height - reach) {
        stamp(row * width + column, pixels, pixels.length);
        continue;
      }
      let count = 0;
      for (let i = 0; i < pixels.length; i++)
        if ((column + columns[i]) >>> 0 < width && (row + rows[i]) >>> 0 < height)
          inside[count++] = pixels[i];
      stamp(row * width + column, inside, count);
    }
  }
}

function stampColor(
  from: Int32Array,
  to: Int32Array,
  how: Operator,
  source: number,
  steps: Int32Array,
  count: number,
): void {
  const color = from[source];
  if (how === 'source' || (how === 'over' && color >>> 24 === 255))
    for (let i = 0; i < count; i++) to[source + steps[i]] = color;
  else for (let i = 0; i < count; i++) to[source + steps[i]] = blend(color, to[source + steps[i]], how);
}

function stampCells(
  from: Cells,
  to: Cells,
  { depth, format }: Shape,
  how: Operator,
  source: number,
  steps: Int32Array,
  count: number,
): void {
  const [least, most] = FILLED[format];
  // Counts stop at the highest word rather than wrap.
  const limit = format === 'floats' ? Infinity : MAX_WORD;
  for (let first = source * depth; first < (source + 1) * depth; first++) {
    const cell = from[first];
    if (!(cell >= least && cell <= most)) continue;
    for (let i = 0; i < count; i++) {
      const at = first + steps[i] * depth;
      const old = to[at];
      if (how === 'source' || !(old >= least && old <= most)) to[at] = cell;
      else if (how === 'add') to[at] = Math.min(old + cell, limit);
      else to[at] = how === 'min' ? Math.min(old, cell) : Math.max(old, cell);
    }
  }
}

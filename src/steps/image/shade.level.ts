// Shades map tiles by the values of a whole zoom level. It uses the CPU backend's code, so that the colours are those of
// one large picture.
import { checkInput, type HostGrid } from '../../core/input.js';
import { paced } from '../../core/pace.js';
import { formatOf, packPixels } from '../../core/pack-pixels.js';
import { frameOf, type Shape } from '../../core/stored.js';
import { flipRows } from '../../core/pack-pixels.js';
import { sortLabels, type Category } from '../../core/table/categories.js';
import { clamp, countBelow } from '../../core/util.js';
import type { Image, Result } from '../../core/values.js';
import { Memory } from '../../cpu/worker/memory.js';
import type { LevelReplacement, Meter, PixelBox } from '../tiling.js';
import { viewCells } from './cpu/cells.js';
import { placeByRank } from './cpu/equalize.js';
import { findLevels, type Levels } from './cpu/levels.js';
import { placeByCurve, type Placing } from './cpu/placing.js';
import { Distribution } from './distribution.js';
import { planPaint } from './paint.js';
import { gridToShade, reachOf, type ShadeOptions } from './shade-plan.js';
import { paintPlaced, shade, stepAt } from './shade.cpu.js';

type Step = ShadeOptions & { grid?: string };

interface LevelScale {
  low: number;
  high: number;
  baseline: number;
  categories?: Category[];
  /** Under eq_hist: from each of these values up to the next, the position on the scale. */
  ranks?: { values: number[]; positions: number[] };
}

/** Counts up to here get their slots from a table, rather than each by a search. */
const TABLE = 4096;

const gridOf = (item: Result, step: Step): HostGrid => checkInput(gridToShade(item, step.grid)) as HostGrid;

function cellsOf(grid: HostGrid): { buffer: ArrayBuffer; shape: Shape } {
  const { buffer, byteOffset, byteLength } = packPixels(grid);
  const own = byteLength === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + byteLength);
  return {
    buffer: own as ArrayBuffer,
    shape: { width: grid.width, height: grid.height, depth: grid.depth, format: formatOf(grid) },
  };
}

class ShadeMeter implements Meter<Result, LevelScale> {
  readonly #step: Step;
  readonly #values: Distribution;
  readonly #categories = new Set<Category>();
  /** The different lists of categories that the parts have had. */
  readonly #categoryLists = new Set<string>();
  #baseline = Infinity;
  #areCounts = false;

  constructor(step: Step) {
    this.#step = step;
    this.#values = new Distribution(step.how === 'eq_hist');
  }

  *add(item: Result, core: PixelBox): Generator<unknown> {
    const grid = gridOf(item, this.#step);
    const { buffer, shape } = cellsOf(grid);
    const cells = viewCells(buffer, shape);
    const { width, depth } = shape;
    const { values } = yield* findLevels(new Memory(), cells, shape, this.#step);
    this.#areCounts = values instanceof Uint32Array;
    for (let row = core.bottom; row < core.top; row++) {
      this.#values.add(values.subarray(row * width + core.left, row * width + core.right));
      const layers =
        depth > 1 && !this.#step.mixed
          ? cells.subarray((row * width + core.left) * depth, (row * width + core.right) * depth)
          : [];
      for (let i = 0; i < layers.length; i++)
        if (layers[i] < this.#baseline && layers[i] > -Infinity) this.#baseline = layers[i];
    }
    // A whole map always has an empty pixel, whose count is 0.
    if (shape.format === 'counts') this.#baseline = 0;
    for (const category of grid.categories ?? this.#step.mixed ?? []) this.#categories.add(category);
    if (grid.categories) this.#categoryLists.add(JSON.stringify(grid.categories));
  }

  *finish(): Generator<unknown, LevelScale> {
    const { span, center, how, rescaleDiscreteLevels } = this.#step;
    const { range } = this.#values;
    const ends = center === undefined ? (span ?? range) : [0, reachOf(center, span) ?? range[1]];
    const [low, high, baseline] = [...ends, this.#baseline].map((value) =>
      Number.isFinite(value) ? value + 0 : 0,
    );
    const categories = this.#categoryLists.size > 1 ? sortLabels(this.#categories) : [...this.#categories];
    const scale = { low, high, baseline, ...(categories.length > 0 && { categories }) };
    if (how !== 'eq_hist') return scale;

    const { values, weights } = this.#values.sorted();
    const levels: Levels = {
      values: this.#areCounts ? new Uint32Array(values) : values,
      low,
      high,
      baseline,
      centered: center !== undefined,
    };
    const { slots, positions } = yield* placeByRank(
      new Memory(),
      levels,
      rescaleDiscreteLevels,
      new Int32Array(values.length),
      weights,
    );
    const ranks: LevelScale['ranks'] = { values: [], positions: [] };
    // A ramp has only so many colours, and a position that gives no other needs no entry.
    const distinguish = categories.length > 0 ? Number : stepAt;
    values.forEach((value, i) => {
      if (
        i > 0 &&
        distinguish(positions[slots[i]]) === distinguish(ranks.positions[ranks.positions.length - 1])
      )
        return;
      ranks.values.push(clamp(value, -Number.MAX_VALUE, Number.MAX_VALUE));
      ranks.positions.push(positions[slots[i]]);
    });
    return { ...scale, ranks };
  }
}

function placeByRanks(
  { values }: Levels,
  ranks: NonNullable<LevelScale['ranks']>,
  slots: Int32Array,
): Placing {
  const at = (i: number): number => ranks.values[i];
  const slotOf = (value: number): number => {
    const below = countBelow(ranks.values.length, at, value);
    return Math.max(below + Number(ranks.values[below] === value), 1);
  };
  if (values instanceof Uint32Array) {
    const table = Int32Array.from({ length: TABLE }, (_, count) => count && slotOf(count));
    for (let i = 0; i < slots.length; i++)
      slots[i] = values[i] < TABLE ? table[values[i]] : slotOf(values[i]);
  } else {
    for (let i = 0; i < slots.length; i++) slots[i] = values[i] === values[i] ? slotOf(values[i]) : 0;
  }
  return { slots, positions: Float64Array.from([0, ...ranks.positions, 1]) };
}

function* shadeByLevel(
  grid: HostGrid,
  step: Step,
  { ranks, categories: all, ...ends }: LevelScale,
): Generator<unknown, Image> {
  const { buffer, shape } = cellsOf(grid);
  const memory = new Memory();
  // Parts of the level that were loaded alone may each have only some of the categories.
  const paint = planPaint(
    all && grid.categories?.length === grid.depth ? { depth: all.length, categories: all } : grid,
    step,
  );
  if (all && grid.categories)
    paint.colors = grid.categories.map((category) => paint.colors[all.indexOf(category)]);
  const plan = { shape, step, paint };
  const cells = viewCells(buffer, shape);
  let image: ArrayBuffer;
  if (paint.kind === 'codes') [image] = yield* shade(memory, buffer, plan);
  else {
    const levels = { ...(yield* findLevels(memory, cells, shape, step)), ...ends };
    const slots = new Int32Array(shape.width * shape.height);
    const placing = ranks
      ? placeByRanks(levels, ranks, slots)
      : yield* placeByCurve(levels, step.how as 'linear', slots);
    image = yield* paintPlaced(memory, cells, plan, levels, placing);
  }
  return { kind: 'image', ...frameOf(grid), data: flipRows(new Uint8ClampedArray(image), shape.height) };
}

export const shadeLevel: LevelReplacement<Step, LevelScale> = {
  itemMeter: (step) => new ShadeMeter(step),
  applyTo: (item, step, scale, { signal }) => paced(shadeByLevel(gridOf(item, step), step, scale), signal),
};

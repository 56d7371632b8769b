// Some steps look at a whole picture. For tiles, each looks at the whole level first, and is then the same for all of them.
import { paced } from '../core/pace.js';
import type { Engine } from '../engine/engine.js';
import { PixelfoldError } from '../core/errors.js';
import { cellValues } from '../core/cell-values.js';
import { checkInput, type HostGrid } from '../core/input.js';
import { givesOneValue } from '../steps/reductions/reductions.js';
import {
  checkSteps,
  isGlyphStep,
  isStage,
  nameOfStep,
  type CheckedStep,
  type Step,
} from '../steps/registry.js';
import type { Grid, Result } from '../core/values.js';
import { definitionOf } from '../steps/definition.js';
import { CrowdMeter } from './crowding.js';
import { Distribution } from './distribution.js';
import { shadeByLevel, ShadeMeter, type LevelScale } from './level-shade.js';
import { pixelView, type Box } from './world.js';
import { sharedRange } from '../steps/grid/shared-range.js';
import { gridToShade } from '../steps/image/shade-plan.js';
import { spread } from '../steps/image/spread.js';

/** A list has several pixels for each box. */
export type Pixels = Result | Result[];

/** By step, what it has found out about a level. It is JSON, so that shards and later runs can share it. */
export type Findings = Record<number, unknown>;

interface Meter {
  /** `core` is in the pixels' own columns and rows. */
  add(pixels: Pixels, core: Box): Generator<unknown>;
  finish(): Generator<unknown, unknown>;
}

/** How far a step can carry a pixel, or look from one. */
function reachOf(step: CheckedStep): number {
  switch (step.op) {
    case 'spread':
      return spread.definition.margin(step);
    case 'dynspread':
      return 2 * step.maxPx;
    case 'convolve':
      return step.kernel
        ? Math.max(step.kernel.length, step.kernel[0].length) >> 1
        : Math.ceil(4 * (step.sigma ?? 0));
    case 'gradient':
    case 'contours':
      return 2;
    default:
      return 'lineWidth' in step ? Math.ceil(step.lineWidth / 2) + 2 : 0;
  }
}

export const marginOf = (steps: CheckedStep[]): number =>
  steps.reduce((margin, step) => margin + reachOf(step), 0);

function refuseUnfit(step: CheckedStep): void {
  const refuse = (problem: string): never => {
    throw new PixelfoldError('invalid-step', `${nameOfStep(step)}: ${problem}`);
  };
  if (step.op === 'contours' && typeof step.levels === 'number' && !step.span)
    refuse('for tiles it needs a list of levels, or a span.');
  if (step.op === 'normalize' && step.by === 'layer' && !step.span)
    refuse('for tiles, by cannot be "layer". Give a span.');
  if (step.op === 'gradient' && step.per === 'unit') refuse('for tiles, per must be "cell".');
  if (step.op === 'convolve' && step.edge === 'wrap') refuse('for tiles, edge cannot be "wrap".');
  if (isStage(step) && !('margin' in definitionOf(step, 'webgpu')))
    refuse('it would turn the pixels of tiles into a table.');
}

const gridOf = (pixels: Result, step: CheckedStep<'shade'>): HostGrid =>
  checkInput(gridToShade(pixels, step.grid)) as HostGrid;

/** A meter for each item of a list. */
function forEachItem<M extends { finish(): Generator<unknown, unknown> }>(
  make: () => M,
  add: (meter: M, item: Result, core: Box) => Generator<unknown>,
): Meter {
  const meters: M[] = [];
  return {
    *add(pixels, core) {
      for (const [i, item] of [pixels].flat().entries()) yield* add((meters[i] ??= make()), item, core);
    },
    *finish() {
      const found: unknown[] = [];
      for (const meter of meters) found.push(yield* meter.finish());
      return found;
    },
  };
}

/** It gives the spans of `normalize`. */
function rangeMeter(step: CheckedStep<'normalize'>): Meter {
  const members = new Map<string, Distribution>();
  return {
    *add(pixels, { left, bottom, right, top }) {
      const grids = !Array.isArray(pixels) && pixels.kind === 'grids' ? pixels.grids : { ...[pixels].flat() };
      for (const [name, grid] of Object.entries(grids as Record<string, Grid>)) {
        const [{ width, depth, data }, own] = [grid, members.get(name) ?? new Distribution(false)];
        const cells = data instanceof Uint32Array ? data : new Float64Array(cellValues(grid).numbers.values);
        for (let row = bottom; row < top; row++)
          own.add(cells.subarray((row * width + left) * depth, (row * width + right) * depth));
        yield members.set(name, own);
      }
    },
    *finish() {
      const all = [...members].map(([name, { range }]) => ({ name, range }));
      const spans = all.map((member) => {
        const { span, peers } = sharedRange(step, member, all);
        const [low, high] = [
          Math.min(...peers.map(({ range }) => range[0])),
          Math.max(...peers.map(({ range }) => range[1])),
        ];
        return [
          member.name,
          span ??
            (low < high ? [low, high] : low === high ? [low, low + Math.max(1, Math.abs(low))] : [0, 1]),
        ];
      });
      yield;
      return Object.fromEntries(spans);
    },
  };
}

/** The steps after the first, up to an image. */
export class LevelSteps {
  readonly #engine: Engine;
  readonly #steps: Step[];
  readonly #checked: CheckedStep[];
  readonly #isOneLayer: boolean;
  readonly #signal?: AbortSignal;

  constructor(engine: Engine, first: CheckedStep, steps: Step[], signal?: AbortSignal) {
    this.#isOneLayer = isGlyphStep(first) && (!first.agg || givesOneValue(first.agg));
    this.#engine = engine;
    this.#steps = steps;
    this.#checked = steps.length > 0 ? checkSteps(steps) : [];
    this.#signal = signal;
    this.#checked.forEach(refuseUnfit);
  }

  /** For each step that must see the level first: its place, and what gathers the findings from the pixels before it. */
  *meters(): Generator<[number, Meter]> {
    for (const [at, step] of this.#checked.entries()) {
      // With a span and a fixed curve, a value has its colour whatever the others are.
      if (step.op === 'shade' && !(this.#isOneLayer && step.span && step.how !== 'eq_hist'))
        yield [
          at,
          forEachItem(
            () => new ShadeMeter(step),
            (meter, item, core) => meter.add(gridOf(item, step), core),
          ),
        ];
      if (step.op === 'dynspread')
        yield [
          at,
          forEachItem(
            () => new CrowdMeter(step),
            (meter, item, core) => meter.add(item, core),
          ),
        ];
      if (step.op === 'normalize' && !step.span) yield [at, rangeMeter(step)];
    }
  }

  /** Runs the steps before `end`. */
  async run(first: Pixels, box: Box, findings: Findings, end = this.#steps.length): Promise<Pixels> {
    let [pixels, waiting] = [first, [] as unknown[]];
    const run = (input: Pixels, steps: unknown[]): Promise<Pixels> =>
      this.#engine.run(input as never, steps as Step[], pixelView(box), {
        signal: this.#signal,
      }) as Promise<Pixels>;
    const eachItem = async (apply: (item: Result, i: number) => Promise<Pixels>): Promise<Pixels> => {
      const before = waiting.length > 0 ? await run(pixels, waiting) : pixels;
      const items: Result[] = [];
      for (const [i, item] of [before].flat().entries()) items.push((await apply(item, i)) as Result);
      waiting = [];
      return Array.isArray(before) ? items : items[0];
    };
    for (const [at, step] of this.#checked.slice(0, end).entries()) {
      const found = findings[at] as unknown[] | undefined;
      if (found && step.op === 'shade') {
        pixels = await eachItem((item, i) =>
          paced(shadeByLevel(gridOf(item, step), step, found[i] as LevelScale), this.#signal),
        );
      } else if (found && step.op === 'dynspread') {
        pixels = await eachItem(async (item, i) =>
          found[i] ? run(item, [{ op: 'spread', px: found[i], shape: step.shape, how: step.how }]) : item,
        );
      } else waiting.push(found ? { ...this.#steps[at], spans: found } : this.#steps[at]);
    }
    return waiting.length > 0 ? run(pixels, waiting) : pixels;
  }
}

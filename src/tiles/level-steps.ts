// Some steps look at a whole picture. For tiles, each measures the whole level first, and then treats all of them alike.
import { PixelfoldError } from '../core/errors.js';
import { loadOnce } from '../core/on-demand.js';
import type { Result } from '../core/values.js';
import type { Engine } from '../engine/engine.js';
import { definitionOf, type AnyCheckedStep } from '../steps/definition.js';
import { givesOneValue } from '../steps/reductions/reductions.js';
import type { Step } from '../steps/registry.js';
import type { LevelCode, Meter, Pixels, Tiling } from '../steps/tiling.js';
import { isGlyph } from '../steps/traits.js';
import { pixelView, type Box } from './world.js';

export type { Pixels };

/** By a step's place, what it has found out about a level. It is JSON, so that shards and later runs can share it. */
export type LevelStatistics = Record<number, unknown>;

/** How many pixels must be drawn around a tile, for these steps to get the tile itself right. */
export function marginOf(steps: readonly AnyCheckedStep[]): number {
  let margin = 0;
  for (const step of steps) {
    const definition = definitionOf(step, 'webgpu');
    if ('margin' in definition) margin += definition.margin?.(step) ?? 0;
  }
  return margin;
}

function tilingOf(step: AnyCheckedStep): Tiling<AnyCheckedStep> {
  const definition = definitionOf(step, 'webgpu');
  return definition.kind === 'pixels' || definition.kind === 'host' ? definition : {};
}

function refuseUnfit(step: AnyCheckedStep): void {
  const definition = definitionOf(step, 'webgpu');
  const needsAllRows = definition.kind === 'branch' || (definition.kind === 'host' && !definition.margin);
  const problem = needsAllRows
    ? 'it would turn the pixels of tiles into a table.'
    : tilingOf(step).tileRefusal?.(step);
  if (problem) throw new PixelfoldError('invalid-step', `${step.op}: ${problem}`);
}

/** Gives each item of a list a meter of its own. The statistics are a list too. */
function meterForEachItem(newMeter: () => Meter<Result>): Meter {
  const meters: Meter<Result>[] = [];
  return {
    *add(pixels, core) {
      for (const [i, item] of [pixels].flat().entries()) {
        meters[i] ??= newMeter();
        yield* meters[i].add(item, core);
      }
    },
    *finish() {
      const found: unknown[] = [];
      for (const meter of meters) found.push(yield* meter.finish());
      return found;
    },
  };
}

/** The steps after the first, up to an image. */
export class LevelSteps {
  readonly #engine: Engine;
  readonly #steps: readonly AnyCheckedStep[];
  readonly #isOneLayer: boolean;
  readonly #signal?: AbortSignal;

  constructor(engine: Engine, first: AnyCheckedStep, steps: readonly AnyCheckedStep[], signal?: AbortSignal) {
    this.#isOneLayer = isGlyph(first) && (!first.agg || givesOneValue(first.agg));
    this.#engine = engine;
    this.#steps = steps;
    this.#signal = signal;
    steps.forEach(refuseUnfit);
  }

  /** For each step that must see the level first: its place, and a new meter for the pixels that reach it. */
  async meters(): Promise<[number, Meter][]> {
    const meters: [number, Meter][] = [];
    for (const [at, step] of this.#steps.entries()) {
      const code = await this.#levelCode(step);
      if (code)
        meters.push([at, 'meter' in code ? code.meter(step) : meterForEachItem(() => code.itemMeter(step))]);
    }
    return meters;
  }

  /** Runs the steps before `end`. Neighbours that the engine can run go to it together. */
  async run(first: Pixels, box: Box, statistics: LevelStatistics, end = this.#steps.length): Promise<Pixels> {
    const signal = this.#signal;
    const run = async <Input extends Pixels>(input: Input, steps: object[]): Promise<Input> => {
      if (steps.length === 0) return input;
      return (await this.#engine.run(input as Result, steps as Step[], pixelView(box), { signal })) as Input;
    };
    let pixels = first;
    let waiting: object[] = [];
    for (const [at, step] of this.#steps.slice(0, end).entries()) {
      const code = await this.#levelCode(step);
      if (!code) {
        waiting.push(step);
      } else if ('optionsFor' in code) {
        waiting.push({ ...step, ...code.optionsFor(statistics[at]) });
      } else {
        const before = await run(pixels, waiting);
        const found = statistics[at] as unknown[];
        const items: Result[] = [];
        for (const [i, item] of [before].flat().entries())
          items.push(await code.applyTo(item, step, found[i], { run, signal }));
        pixels = Array.isArray(before) ? items : items[0];
        waiting = [];
      }
    }
    return run(pixels, waiting);
  }

  async #levelCode(step: AnyCheckedStep): Promise<LevelCode<AnyCheckedStep> | undefined> {
    const { wholeLevel } = tilingOf(step);
    return wholeLevel?.isNeeded(step, this.#isOneLayer) ? loadOnce(wholeLevel.load) : undefined;
  }
}

// A pipeline that has been checked against its definitions and has its code. It can be run for any number of views.
import { loadColors } from '../core/color/named-colors.js';
import { outOfMemory, PixelfoldError, unlessAborted } from '../core/errors.js';
import { loadOnce } from '../core/on-demand.js';
import type { CheckedInput } from '../core/input.js';
import { Table } from '../core/table/table.js';
import type { Target } from '../core/target.js';
import type { RunOptions, TaskOptions } from '../core/task.js';
import type { View } from '../core/view.js';
import { definitionOf, keyOfStep, type AnyCheckedStep } from '../steps/definition.js';
import { aggregation } from '../steps/glyphs/aggregate.js';
import { primitiveCount, type Scales } from '../steps/glyphs/glyph.js';
import { canIndex } from '../steps/glyphs/spatial/blocks.js';
import { loadOperation } from '../steps/operation.js';
import { checkSteps, type CheckedStep } from '../steps/registry.js';
import { codeOf, isGlyph, leadingFilters, type FilterStep } from '../steps/traits.js';
import { buildGraph, type EarlyEnd } from './build-graph.js';
import { hostValue, ownerOf, type Flow, type Run } from './flow.js';
import type { HostValue } from './graph.js';
import { endsOnHost, keepsColumns, partsOf, type OutlinePart } from './outline.js';
import { Picture } from './picture.js';
import type { Runner } from './runner.js';
import type { TablePyramid } from './table-pyramid.js';

/** A plot draws to its canvas, and reads no result back. */
const results = (): Promise<typeof import('./results.js')> => import('./results.js');
const pyramids = (): Promise<typeof import('./table-pyramid.js')> => import('./table-pyramid.js');

export interface Outline {
  /** What is left to do once the thing that is drawn has been made. Its input is that thing. */
  plan: Plan;
  /** The filters that lead that plan. */
  filters: (CheckedStep & FilterStep)[];
  /** Its other steps, up to any that turns the picture into something else. */
  steps: CheckedStep[];
  parts: OutlinePart[];
  /** Whether a region of the axes says which of the first input's rows to select. */
  keepsColumns: boolean;
}

const needsImage = (): PixelfoldError =>
  new PixelfoldError(
    'invalid-step',
    'A plot needs steps that end in one image. Add shade(), or stack() for a list.',
  );

/** A failed allocation becomes an error with a code and a cure. */
async function namingLackOfMemory<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw outOfMemory(error) ?? error;
  }
}

/** The input and the steps are read before anything is awaited, so a live table is taken as it is at the call. */
export function compile(runner: Runner, input: unknown, steps: unknown, signal?: AbortSignal): Promise<Plan> {
  return namingLackOfMemory(async () => {
    const checked = checkSteps(steps);
    const plan = new Plan(runner, hostValue(input), checked);
    const decoding = decodeColumns(plan.checkedInput, checked);
    await unlessAborted(Promise.all([decoding, ...checked.map((step) => loadCode(runner, step))]), signal);
    return plan;
  });
}

/** A file's reader may have deferred columns that the steps name, as the value or the key of an option. */
function decodeColumns(
  input: CheckedInput | CheckedInput[],
  steps: AnyCheckedStep[],
): Promise<void> | undefined {
  if (!(input instanceof Table)) return undefined;
  const text = String(steps.map(keyOfStep)).toLowerCase();
  return input.decode(input.names.filter((name) => text.includes(`"${name.toLowerCase()}"`)));
}

/** All steps load at once, rather than each when its turn comes. */
async function loadCode(runner: Runner, step: AnyCheckedStep): Promise<void> {
  const backend = runner.backend.name;
  const definition = definitionOf(step, backend);
  const operations = 'operations' in definition ? definition.operations : [];
  await Promise.all([
    'load' in definition && codeOf<unknown>(step, definition),
    loadColors(step),
    definition.kind === 'glyph' && loadOperation(aggregation, backend),
    ...operations.map((operation) => loadOperation(operation, backend)),
  ]);
}

export class Plan {
  readonly steps: readonly CheckedStep[];
  readonly #runner: Runner;
  readonly #input: HostValue;
  readonly #owner: object;

  constructor(runner: Runner, input: HostValue, steps: readonly CheckedStep[], owner?: object) {
    this.steps = steps;
    this.#runner = runner;
    this.#input = input;
    this.#owner = owner ?? ownerOf([input.checked].flat()[0]);
  }

  /** As it was given. */
  get input(): unknown {
    return this.#input.given;
  }

  get checkedInput(): CheckedInput | CheckedInput[] {
    return this.#input.checked;
  }

  /** The result as users get it: plain data that needs no disposal. */
  run(view?: View | null, options: TaskOptions = {}): Promise<unknown> {
    const run = this.#begin(options);
    return namingLackOfMemory(async () => {
      const [{ publicResult }, flow] = await Promise.all([loadOnce(results), this.#flow(run, view)]);
      return publicResult(run, flow);
    });
  }

  /** Like `run`, but what ends on the host is given as the cache has it. It must not be changed. */
  evaluate(view?: View | null, options: TaskOptions = {}): Promise<unknown> {
    const run = this.#begin(options);
    return namingLackOfMemory(async () => {
      const flow = await this.#flow(run, view);
      if (!flow.pixels && flow.filters.length === 0) return flow.host.given;
      return (await loadOnce(results)).publicResult(run, flow);
    });
  }

  /** The image ends in a canvas, and nothing is read back. */
  draw(view: View, target: Target, options: RunOptions = {}): Promise<Picture> {
    return namingLackOfMemory(async () => {
      const { pixels } = await this.#flow(this.#begin(options), view);
      if (!pixels || pixels.isList) throw needsImage();
      const [node] = pixels.nodes;
      return this.#runner.request(async (batch, evaluate) => {
        const image = await evaluate(node);
        if (image.kind !== 'image') throw needsImage();
        batch.present(image, target);
        const picture = await Picture.of(this.#runner, node, evaluate);
        return () => picture;
      }, options);
    });
  }

  /** Runs the steps that come before any view is filled, and gives the plan that is left. */
  advance(options: TaskOptions = {}, early: EarlyEnd = 'rows'): Promise<Plan> {
    return namingLackOfMemory(async () => {
      const start = { host: this.#input, filters: [] };
      const { flow, rest } = await buildGraph(this.#begin(options), start, this.steps, early);
      const steps = [...flow.filters, ...(flow.pixels?.steps ?? []), ...rest] as CheckedStep[];
      return new Plan(this.#runner, flow.host, steps, this.#owner);
    });
  }

  /** What is drawn, and along which axes. */
  outline(options?: TaskOptions): Promise<Outline> {
    return namingLackOfMemory(async () => {
      const plan = await this.advance(options, 'axes');
      const { filters, rest } = leadingFilters(plan.steps);
      if (rest.length === 0) throw needsImage();
      const end = rest.findIndex(endsOnHost);
      const parts = await Promise.all([plan.checkedInput].flat().map((item) => partsOf(item, rest[0])));
      return {
        plan,
        filters,
        steps: end < 0 ? rest : rest.slice(0, end),
        parts: parts.flat(),
        keepsColumns: this.steps.every(keepsColumns),
      };
    });
  }

  /** Indexes what its first step draws, if that can be indexed and is at least `least` primitives. */
  index(scales: Scales, least: number, options?: TaskOptions): Promise<void> {
    return namingLackOfMemory(async () => {
      const [first] = leadingFilters(this.steps).rest;
      for (const item of first && isGlyph(first) ? [this.checkedInput].flat() : []) {
        const [{ glyph }] = await partsOf(item, first);
        for (const primitives of glyph?.primitives(scales) ?? []) {
          // A live table's columns change too often to repay an index.
          if (canIndex(primitives) && !primitives.x.lineage && primitiveCount(primitives) >= least)
            await this.#runner.index(primitives, options);
        }
      }
    });
  }

  /** Merges beforehand what its first step draws, for views on the lattice with pixels like this view's. */
  pyramid(view: View, options: TaskOptions = {}): Promise<TablePyramid> {
    return namingLackOfMemory(async () => {
      const { buildPyramid } = await loadOnce(pyramids);
      return buildPyramid(this.#begin(options), { host: this.#input, filters: [], view }, this.steps);
    });
  }

  /** Frees what the engine holds of its input. */
  release(): Promise<void> {
    return this.#runner.release([this.checkedInput].flat());
  }

  #begin(options: TaskOptions): Run {
    return { runner: this.#runner, options, owner: this.#owner };
  }

  async #flow(run: Run, view?: View | null): Promise<Flow> {
    const { flow } = await buildGraph(run, { host: this.#input, filters: [], view }, this.steps);
    return flow;
  }
}

// Steps that end on the host, in a table or a grid, cut a pipeline into stages. This runs all but the last.
import { sourceGlyph } from '../steps/glyphs/layouts/shapes.js';
import type { Once } from '../steps/table/rows.js';
import { seenBy } from '../steps/view-parts.js';
import { adopt } from '../core/derived.js';
import { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { outOfMemory, throwIfAborted } from '../core/errors.js';
import { checkInput, isSource, rowsIn, sourcesOf, type CheckedInput } from '../core/input.js';
import {
  cellsBeforeSource,
  checkSteps,
  isGlyphStep,
  isGraphStep,
  isSourceStep,
  isStage,
  nameOfStep,
  type CheckedStep,
  type Step,
} from '../steps/registry.js';
import { checkView, type View } from '../core/view.js';
import { runAnalysis, type Filled, type Running } from './analysis-stage.js';
import { chooseBranch } from './branches.js';
import { runDefined } from './defined-stage.js';
import type { Engine } from './engine.js';
import type { RowSource } from '../sources/source.js';
import { outline, type SourceOrigin } from './graph.js';
import type { Runner } from './runner.js';
import { drawSource, fetchRows, onlyTallies } from './source-stage.js';
import { frameIn, withRanges } from './stage-frames.js';

/** What is left to do: steps that a backend runs in one go, perhaps none. */
export interface LastStage {
  input: unknown;
  steps: Step[];
  view?: View | null;
  /** Set if the input is pixels from a data source. */
  origin?: SourceOrigin;
}

interface Made extends Pick<LastStage, 'input' | 'origin'> {
  /** Set if a step has made its grids for a view. */
  filled?: Filled;
  /** For the steps that follow. */
  view?: View | null;
}

/** Stops before the first step that fills a view. To learn only its `axes`, the steps that thin rows are left out too. */
export type Early = 'axes' | 'tiles';

/** Steps whose result is a part of their input, and so has no other axes. */
const THINNING = ['downsample', 'decimate'];

const filling = (view: View | null | undefined, axes?: Filled['axes']): Filled | undefined =>
  view ? { view, axes } : undefined;

export class Stages {
  readonly #engine: Engine;
  readonly #runner: Runner;
  readonly #options: TaskOptions;
  /** A part of the input. What is made lives as long as it does, and is released with it. */
  readonly #owner: object;
  #made: Made;
  #key: string;

  constructor(
    engine: Engine,
    runner: Runner,
    input: unknown,
    view: View | null | undefined,
    options: TaskOptions = {},
  ) {
    const items = [checkInput(input)].flat();
    this.#engine = engine;
    this.#runner = runner;
    this.#options = options;
    this.#owner = ownerOf(items[0]);
    this.#made = { input, view };
    this.#key = JSON.stringify([Array.isArray(input), items.map(({ key }) => key)]);
  }

  async run(given: unknown, early?: Early): Promise<LastStage> {
    try {
      for (let steps = [...(given as Step[])]; ;) {
        throwIfAborted(this.#options.signal);
        this.#runner.throwIfDestroyed();
        const checked = steps.length > 0 ? checkSteps(steps) : [];
        const source = this.#source;
        const lead = checked.findIndex(({ op }) => op !== 'filter');
        if (source && (lead < 0 || !onlyTallies(checked[lead]))) {
          if (early && (lead < 0 || isSourceStep(checked[lead]))) return { ...this.#made, steps };
          steps = steps.slice(
            await this.#fromSource(source, lead < 0 ? checked : checked.slice(0, lead), checked[lead]),
          );
          continue;
        }
        const cells = cellsBeforeSource(checked);
        if (cells > 0) {
          await this.#calculate(checked.slice(0, cells), steps.splice(0, cells));
          continue;
        }
        const at = checked.findIndex((step) => isStage(step, this.#engine.backend));
        const fillsView = checked.slice(0, at + 1).some((step) => isSourceStep(step) || step.op === 'kde2d');
        if (at < 0 || (early && fillsView)) return { ...this.#made, steps };
        const [step, before] = [checked[at], checked.slice(0, at)];
        if (isGraphStep(step)) steps = steps.slice(await this.#throughNetwork(checked));
        else if (step.op === 'when')
          steps = steps.toSpliced(
            at,
            1,
            ...(await chooseBranch(this.#running, step, this.#made, [before, steps.slice(at + 1)])),
          );
        else if (early === 'axes' && THINNING.includes(step.op)) steps = steps.toSpliced(at, 1);
        else await this.#advance(step, before, steps.splice(0, at + 1).slice(0, at));
      }
    } catch (error) {
      throw outOfMemory(error) ?? error;
    }
  }

  get #running(): Running {
    return { engine: this.#engine, options: this.#options };
  }

  get #source(): RowSource | undefined {
    const { input } = this.#made;
    return isSource(input) ? (rowsIn(input)?.source as RowSource) : undefined;
  }

  /** Has the source draw a glyph, or give the rows that another step needs. Returns how many steps that has done. */
  async #fromSource(
    source: RowSource,
    leading: CheckedStep[],
    step: CheckedStep | undefined,
  ): Promise<number> {
    const [filters, { view }, { stages }] = [leading as CheckedStep<'filter'>[], this.#made, this.#runner];
    if (step && isGlyphStep(step)) {
      this.#key += JSON.stringify([filters, step, checkView(view)]);
      const { pixels, origin } = await stages.once(this.#owner, this.#key, async () => {
        const drawn = await drawSource(this.#engine, source, filters, step, view, this.#options);
        this.#runner.countStep(step.op);
        this.#adopt(checkInput(drawn.pixels) as CheckedInput);
        return drawn;
      });
      this.#made = {
        input: pixels,
        origin,
        view,
        filled: filling(view, () => sourceGlyph(source.table, step).dimensions),
      };
      return filters.length + 1;
    }
    this.#key += JSON.stringify([filters]);
    const fetching = (): Promise<Table> =>
      fetchRows(this.#engine, source, step ? nameOfStep(step) : 'filter', filters, this.#options);
    this.#made = { input: await stages.once(this.#owner, this.#key, fetching), view };
    return filters.length;
  }

  async #calculate(checked: CheckedStep[], raw: Step[]): Promise<void> {
    const { input } = this.#made;
    this.#key += JSON.stringify(checked);
    const result = await this.#runner.stages.once(this.#owner, this.#key, async () => {
      const made = withRanges(await this.#engine.run(input as never, raw, null, this.#options), input);
      for (const item of [checkInput(made)].flat()) this.#adopt(item);
      return made;
    });
    this.#made = { ...this.#made, input: result };
  }

  async #throughNetwork(steps: CheckedStep[]): Promise<number> {
    const { leadingSteps, tableOf } = await import('./network-stage.js');
    const leading = leadingSteps(steps);
    const table = await tableOf(this.#engine, this.#made.input, leading, this.#options);
    this.#made = { ...this.#made, input: table };
    this.#key = table.key;
    return leading.length;
  }

  async #advance(step: CheckedStep, before: CheckedStep[], raw: Step[]): Promise<void> {
    const { input, view, filled: earlier } = this.#made;
    const draws = before.some(isSourceStep);
    const filled = draws ? filling(view, () => outline(input, raw)[0]?.dimensions) : earlier;
    // The axes of the view are those of the pixels, and say nothing of the columns that a table made from them has.
    const seen = seenBy(step, filled && step.op !== 'defined' && step.op !== 'kde2d' ? undefined : view);
    const start = this.#key + JSON.stringify([before, draws && checkView(view)]);
    this.#key = start + JSON.stringify([step, seen]);
    const { stages } = this.#runner;
    const made = await stages.once(this.#owner, this.#key, async () => {
      const isFilter = before.every(({ op }) => op === 'filter');
      const ran = isFilter ? input : await this.#engine.run(input as never, raw, view, this.#options);
      const source = isFilter || draws ? ran : withRanges(ran, input);
      const once: Once = (what, make) => stages.once(this.#owner, start + JSON.stringify(what), make);
      const filters = isFilter ? before : [];
      const result = await (step.op === 'defined'
        ? runDefined(this.#engine, step, source, filters, seen, this.#options)
        : runAnalysis(this.#running, step, { source, filters, seen, filled, once }));
      throwIfAborted(this.#options.signal);
      this.#runner.countStep(nameOfStep(step));
      for (const item of [checkInput(result)].flat()) this.#adopt(item);
      return { result, frame: filled && frameIn(source) };
    });
    const sameView = step.op === 'contours' || step.op === 'defined';
    const ranges = sameView
      ? made.frame
      : { xRange: undefined, yRange: undefined, xScale: undefined, yScale: undefined };
    this.#made = {
      input: made.result,
      filled: step.op === 'kde2d' ? filling(view) : step.op === 'defined' ? filled : undefined,
      view: filled && view ? { ...view, ...ranges } : view,
    };
  }

  #adopt(item: CheckedInput): void {
    const parts =
      item.kind === 'table' ? [item, ...item.names.map((name) => item.column(name, 'input'))] : [];
    for (const part of parts) adopt([this.#owner], part);
    if (item.kind !== 'table') this.#runner.stages.note(this.#owner, item);
  }
}

function ownerOf(input: CheckedInput): object {
  const table = input.kind === 'graph' ? input.edges : input.kind === 'mesh' ? input.vertices : input;
  if (table.kind !== 'table') return sourcesOf(table)[0] ?? table;
  // An object of columns is wrapped anew for each run, but its columns stay the same.
  return table.names.length > 0 ? table.column(table.names[0], 'input') : table;
}

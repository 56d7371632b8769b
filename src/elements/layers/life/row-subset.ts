import type { Table as ArrowTable } from 'apache-arrow';
import { unlessAborted } from '../../../core/errors.js';
import type { CheckedSelection } from '../../../core/selection.js';
import { asSteps } from '../../../steps/table/filter-steps.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { Table } from '../../../core/table/table.js';
import type { View } from '../../../core/view.js';
import type { Plan } from '../../../engine/plan.js';
import type { AnyStep } from '../../../steps/registry.js';
import type { ResultOf } from '../../../steps/result-type.js';
import { sharedEngine } from '../../data/engine.js';
import { keyOfOptions } from '../../shared/properties.js';

export type RunSteps = <S extends AnyStep>(
  steps: readonly S[],
  view?: View,
) => Promise<ResultOf<ArrowTable, S>>;

/** The rows of an input that some selections keep. It lasts until either changes, and so do the plans made for it. */
export class RowSubset {
  readonly input: unknown;
  readonly selections: CheckedSelection[];
  readonly #key: string;
  readonly #made = new Map<string, { key: string; value: Promise<unknown> }>();

  constructor(input: unknown, selections: CheckedSelection[]) {
    this.input = input;
    this.selections = selections;
    this.#key = keyOfOptions(selections);
  }

  /** It gives `old` if that is of the same rows. */
  static of(input: unknown, selections: CheckedSelection[], old?: RowSubset): RowSubset {
    const fresh = new RowSubset(input, selections);
    return old && old.input === input && old.#key === fresh.#key ? old : fresh;
  }

  /** The steps, behind this subset's filters. One plan is kept for each `name`, until its steps change. */
  compile(name: string, steps: readonly unknown[], signal?: AbortSignal): Promise<Plan> {
    const compile = async (): Promise<Plan> =>
      (await sharedEngine()).compile(this.input, [...asSteps(this.selections), ...steps]);
    return unlessAborted(this.#once(`plan ${name}`, keyOfOptions(steps), compile), signal);
  }

  /** What one step makes of the rows, as the engine's cache has it: neither copied nor turned into Arrow. */
  async evaluate<T>(name: string, step: object, view: View | undefined, signal: AbortSignal): Promise<T> {
    const plan = await this.compile(name, [step], signal);
    return (await plan.evaluate(view, { signal })) as T;
  }

  /** Its rows in a table that is the input, or has the same rows. `more` narrows them further. */
  select(table: Table, more: CheckedSelection[] = []): Promise<RowSet> {
    const select = async (): Promise<RowSet> =>
      (await sharedEngine()).select(table, [...this.selections, ...more]);
    return this.#once('rows', keyOfOptions([table.key, more]), select);
  }

  /** The `run` of a task in this view. */
  runner(taskView: View | undefined): RunSteps {
    const run = async (steps: readonly unknown[], view = taskView): Promise<unknown> => {
      // A pipeline cannot be empty, and a selection without conditions keeps every row.
      const selections = this.selections.length + steps.length > 0 ? this.selections : [{}];
      const plan = await (await sharedEngine()).compile(this.input, [...asSteps(selections), ...steps]);
      return plan.run(view);
    };
    return run as RunSteps;
  }

  #once<T>(name: string, key: string, make: () => Promise<T>): Promise<T> {
    const known = this.#made.get(name);
    if (known?.key === key) return known.value as Promise<T>;
    const value = make();
    this.#made.set(name, { key, value });
    value.catch(() => this.#made.delete(name));
    return value;
  }
}

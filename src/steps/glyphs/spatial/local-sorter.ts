import { nextTask, paced } from '../../../core/pace.js';
import type { PointRows } from './point-rows.js';
import { RunSorter } from './run-sorter.js';
import { perform, type Outcome, type Task } from './sort-tasks.js';
import type { Sorter } from './sorters.js';

/** Works in slices on the caller's thread. */
export class LocalSorter implements Sorter {
  readonly #sorter: RunSorter;

  constructor(readonly points: PointRows) {
    this.#sorter = new RunSorter(points);
  }

  async run(task: Task, signal?: AbortSignal): Promise<Outcome> {
    await nextTask(signal);
    return paced(perform(task, this.points, this.#sorter), signal);
  }
}

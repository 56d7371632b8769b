// Where the sort's tasks run. Workers share no memory with the page, so one set of arrays goes back and forth to each.
import { unlessAborted } from '../../../core/errors.js';
import { buffersOf, type PointRows } from './point-rows.js';
import type { Outcome, Task } from './sort-tasks.js';

export interface Sorter {
  /** Filled before a task, and read after it. A task may replace the arrays. */
  readonly points: PointRows;
  run(task: Task, signal?: AbortSignal): Promise<Outcome>;
}

export interface Request {
  task: Task;
  points: PointRows;
}

export interface Reply {
  points: PointRows;
  outcome: Outcome;
}

/** A worker could not start, or stopped. */
export class WorkerFailure extends Error {}

export class WorkerSorter implements Sorter {
  readonly #worker: Worker;
  readonly #failed = new AbortController();

  constructor(
    address: string,
    public points: PointRows,
  ) {
    try {
      this.#worker = new Worker(address, { name: 'pixelfold' });
    } catch (cause) {
      throw new WorkerFailure('A worker could not start.', { cause });
    }
    this.#worker.onerror = this.#worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      this.#failed.abort(new WorkerFailure('A worker failed.'));
    };
  }

  async run(task: Task, signal?: AbortSignal): Promise<Outcome> {
    const replied = new Promise<Reply>((resolve) => {
      this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => resolve(data);
    });
    const transfer = [...buffersOf(this.points), ...('census' in task ? [task.census.found.buffer] : [])];
    this.#worker.postMessage({ task, points: this.points } satisfies Request, transfer);
    const reply = await unlessAborted(
      unlessAborted(replied, this.#failed.signal, (reason) => reason),
      signal,
    );
    this.points = reply.points;
    return reply.outcome;
  }

  close(): void {
    this.#worker.terminate();
    this.#failed.abort(new WorkerFailure('A worker was closed.'));
  }
}

/** Gives each item to the first taker that is free. After a failure no more are given out. */
export async function shareOut<Taker, Item>(
  takers: Taker[],
  items: Item[],
  work: (taker: Taker, item: Item, index: number) => Promise<void>,
): Promise<void> {
  let next = 0;
  const serve = async (taker: Taker): Promise<void> => {
    while (next < items.length) await work(taker, items[next], next++);
  };
  await Promise.all(takers.map(serve)).finally(() => (next = items.length));
}

// Where the sort's tasks run. Workers share no memory with the page, so one set of arrays goes back and forth to each.
import { unlessAborted } from '../../../core/errors.js';
import { nextTask, paced } from '../../../core/pace.js';
import { buffersOf, type PointRows } from './point-rows.js';
import { RunSorter } from './run-sorter.js';
import { perform, type Census, type Task } from './sort-tasks.js';

export interface Sorter {
  /** Filled before a task, and read after it. A task may replace the arrays. */
  readonly points: PointRows;
  run(task: Task, signal?: AbortSignal): Promise<Census | void>;
}

export interface Request {
  task: Task;
  points: PointRows;
}

export interface Reply {
  points: PointRows;
  census: Census | void;
}

/** Works in slices on the caller's thread. */
export class LocalSorter implements Sorter {
  readonly #sorter: RunSorter;

  constructor(readonly points: PointRows) {
    this.#sorter = new RunSorter(points);
  }

  async run(task: Task, signal?: AbortSignal): Promise<Census | void> {
    await nextTask(signal);
    return paced(perform(task, this.points, this.#sorter), signal);
  }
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

  async run(task: Task, signal?: AbortSignal): Promise<Census | void> {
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
    return reply.census;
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

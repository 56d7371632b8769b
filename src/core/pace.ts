import { throwIfAborted } from './errors.js';

/** Well inside a frame at 60 Hz. */
const SLICE_MS = 8;

/** Lets other tasks run. It waits for a message rather than a timer, which background tabs slow to one a second. */
export async function nextTask(signal?: AbortSignal): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });
  port1.close();
  throwIfAborted(signal);
}

/** Runs long work without holding up the page. The work yields wherever it can be paused. */
export async function paced<T>(work: Generator<unknown, T>, signal?: AbortSignal): Promise<T> {
  for (let start = performance.now(); ;) {
    const { done, value } = work.next();
    if (done) return value;
    if (performance.now() - start < SLICE_MS) continue;
    await nextTask(signal);
    start = performance.now();
  }
}

/** Runs the same kind of work without pausing. */
export function atOnce<T>(work: Generator<unknown, T>): T {
  for (;;) {
    const { done, value } = work.next();
    if (done) return value;
  }
}

/** Cuts a loop into parts short enough to pause between. */
export function* inSlices(
  start: number,
  end: number,
  loop: (from: number, to: number) => void,
  size = 2 ** 17,
): Generator<void> {
  for (let from = start; from < end; from += size) yield loop(from, Math.min(from + size, end));
}

/** Runs tasks one after another. One that fails does not hold up the next. */
export class TaskQueue {
  #last: Promise<unknown> = Promise.resolve();

  run<T>(task: () => T | Promise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => {});
    return result;
  }
}

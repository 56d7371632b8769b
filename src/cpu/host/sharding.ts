// Shares chunks of columns between the workers, and merges what they make of them.
import type { Range } from '../../core/options/types.js';
import { paced } from '../../core/pace.js';
import type { Series } from '../../core/table/numbers.js';
import { remember } from '../../core/util.js';
import type { Chunking, Shard, ItemRange } from '../chunking.js';
import { recycleBuffer, removeStore, type Call } from '../worker/commands.js';
import type { Cpu, Store } from './cpu.js';
import type { Job } from './job.js';
import type { WorkerClient } from './worker-client.js';

/** A segment needs the vertex before it, and two after its own. */
const MARGIN = 2;

/** `column` has one or more values for each of the items. */
export function chunkingOf({ chunkItems }: Cpu, column: Series, count: number): Chunking {
  const origin = count > 0 ? (column.lineage?.start ?? 0) / (column.length / count) : 0;
  return { count, origin, size: chunkItems, margin: MARGIN };
}

/** Some items of some columns, by the worker that is to work on them. Chunk k always goes to worker k modulo their number. */
export class Sharding<Name extends string> {
  readonly ranges = new Map<WorkerClient, ItemRange[]>();
  readonly items: number = 0;
  readonly #chunking: Chunking;
  readonly #columns: [Name, Series][];
  readonly #names: Shard<Name>['columns'] = {};

  /** `wanted` are ascending ranges of items. */
  constructor(
    chunking: Chunking,
    columns: Partial<Record<Name, Series>>,
    wanted: Range[],
    workers: WorkerClient[],
  ) {
    this.#chunking = chunking;
    this.#columns = Object.entries(columns).filter(([, column]) => column) as [Name, Series][];
    for (const [start, end] of wanted) {
      this.items += end - start;
      for (let from = start; from < end;) {
        const chunk = Math.floor((from + chunking.origin) / chunking.size);
        const to = Math.min((chunk + 1) * chunking.size - chunking.origin, end);
        remember(this.ranges, workers[chunk % workers.length], (): ItemRange[] => []).push({
          chunk,
          from,
          to,
        });
        from = to;
      }
    }
  }

  /** Sends whatever is not there yet, in slices. This counts as half of the progress on the items. */
  upload(job: Job): Promise<void> {
    return paced(this.#uploads(job), job.signal);
  }

  *#uploads(job: Job): Generator<void> {
    const { columns } = job.cpu;
    for (const [name, column] of this.items > 0 ? this.#columns : []) {
      const resident = columns.open(column, this.#chunking);
      this.#names[name] = { key: resident.key, stride: resident.stride };
      for (const [worker, ranges] of this.ranges) {
        for (const { chunk, from, to } of ranges) {
          job.signal.throwIfAborted();
          const arrival = columns.upload(resident, column, this.#chunking, chunk, worker);
          if (arrival) yield void job.watch(arrival);
          job.advance((to - from) / this.#columns.length / 2);
        }
      }
    }
  }

  /** Valid only after `upload`. */
  shardOf(worker: WorkerClient): Shard<Name> {
    return { chunking: this.#chunking, columns: this.#names, ranges: this.ranges.get(worker) ?? [] };
  }
}

/**
 * Has each worker make its part of a store, and merges those into the primary worker's as they come. `merge` must give
 * the other worker's buffer back.
 */
export async function gather(
  job: Job,
  target: Store,
  workers: WorkerClient[],
  make: (worker: WorkerClient) => Call,
  merge: (other: ArrayBuffer) => Call<ArrayBuffer>,
): Promise<void> {
  const { primary, counts } = job.cpu;
  const onItems = (items: number): void => job.advance(items / 2);
  const others = workers.filter((worker) => worker !== primary);
  counts.passes += 1 + others.length;
  void job.call(primary, make(primary), { onItems });
  const merges = others.map(async (worker) => {
    void job.call(worker, make(worker), { onItems });
    const part = await job.call(worker, removeStore(target.id));
    const merging = job.call(primary, merge(part), { transfer: [part] });
    // The buffer goes back to the worker that made it, to be used again.
    const recycling = merging.then((spent) => job.call(worker, recycleBuffer(spent), { transfer: [spent] }));
    void job.watch(recycling);
  });
  await Promise.all(merges);
}

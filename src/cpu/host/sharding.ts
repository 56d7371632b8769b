// Deals chunks of columns out to the workshops, and gathers what they make of them.
import type { Series } from '../../core/table/numbers.js';
import { paced } from '../../core/pace.js';
import { remember } from '../../core/util.js';
import type { Range } from '../../core/options/types.js';
import type { Cut, Shard, Stretch } from '../orders.js';
import type { Command } from '../worker/commands.js';
import type { Cpu, Store } from './cpu.js';
import type { Job } from './job.js';
import type { Link } from './link.js';

/** A segment needs the vertex before it, and two after its own. */
const MARGIN = 2;

/** `column` has one or more values for each of the items. */
export function cutOf({ chunkItems }: Cpu, column: Series, count: number): Cut {
  const origin = count > 0 ? (column.lineage?.start ?? 0) / (column.length / count) : 0;
  return { count, origin, size: chunkItems, margin: MARGIN };
}

/** Some items of some columns, by the workshop that is to work on them. Chunks take turns, and never move. */
export class Sharding<Name extends string> {
  readonly stretches = new Map<Link, Stretch[]>();
  readonly items: number = 0;
  readonly #cut: Cut;
  readonly #columns: [Name, Series][];
  readonly #names: Shard<Name>['columns'] = {};

  /** `ranges` are ascending. */
  constructor(cut: Cut, columns: Partial<Record<Name, Series>>, ranges: Range[], links: Link[]) {
    this.#cut = cut;
    this.#columns = Object.entries(columns).filter(([, column]) => column) as [Name, Series][];
    for (const [start, end] of ranges) {
      this.items += end - start;
      for (let from = start; from < end;) {
        const chunk = Math.floor((from + cut.origin) / cut.size);
        const to = Math.min((chunk + 1) * cut.size - cut.origin, end);
        remember(this.stretches, links[chunk % links.length], (): Stretch[] => []).push({ chunk, from, to });
        from = to;
      }
    }
  }

  /** Sends whatever is not there yet, in slices. It is half of the progress on the items, and the work on them the rest. */
  upload(job: Job): Promise<void> {
    return paced(this.#uploads(job), job.signal);
  }

  *#uploads(job: Job): Generator<void> {
    const { columns } = job.cpu;
    for (const [name, column] of this.items > 0 ? this.#columns : []) {
      const resident = columns.open(column, this.#cut);
      this.#names[name] = { key: resident.key, stride: resident.stride };
      for (const [link, stretches] of this.stretches) {
        for (const { chunk, from, to } of stretches) {
          job.signal.throwIfAborted();
          const arrival = columns.upload(resident, column, this.#cut, chunk, link);
          if (arrival) yield void job.watch(arrival);
          job.advance((to - from) / this.#columns.length / 2);
        }
      }
    }
  }

  /** Once it is uploaded. */
  shardOf(link: Link): Shard<Name> {
    return { cut: this.#cut, columns: this.#names, stretches: this.stretches.get(link) ?? [] };
  }
}

/** Has each workshop make its part of a store, and merges those into the lead's as they come. */
export async function gather(
  job: Job,
  target: Store,
  links: Link[],
  make: (link: Link) => Command<'draw' | 'test'>,
  merge: (other: ArrayBuffer) => Command<'mergeState' | 'mergeMask'>,
): Promise<void> {
  const { lead, counts } = job.cpu;
  const onItems = (items: number): void => job.advance(items / 2);
  const helpers = links.filter((link) => link !== lead);
  counts.passes += 1 + helpers.length;
  void job.call(lead, make(lead), { onItems });
  const merges = helpers.map(async (link) => {
    void job.call(link, make(link), { onItems });
    const part = await job.call(link, ['remove', target.id]);
    const merging = job.call<'mergeState' | 'mergeMask'>(lead, merge(part), { transfer: [part] });
    // The buffer goes home, to be used again.
    const recycling = merging.then((spent) => job.call(link, ['recycle', spent], { transfer: [spent] }));
    void job.watch(recycling);
  });
  await Promise.all(merges);
}

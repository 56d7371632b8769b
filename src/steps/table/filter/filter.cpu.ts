import { maskWords } from '../../../core/table/row-set.js';
import type { Joint, RowTest } from './row-tests.js';
import type { Condition } from './row-loops.js';
import type { Store } from '../../../cpu/host/cpu.js';
import type { Job } from '../../../cpu/host/job.js';
import { cutOf, Sharding, gather } from '../../../cpu/host/sharding.js';

export function recordTest(job: Job, test: RowTest, candidates?: Store): Store {
  const columns = test.kind === 'polygon' ? { x: test.x, y: test.y } : { x: test.column };
  const { length } = columns.x;
  const condition = conditionOf(test, candidates);
  const dealing = new Sharding(cutOf(job.cpu, columns.x, length), columns, [[0, length]], job.cpu.links);
  const links = [...dealing.stretches.keys()];
  const target = job.store(4 * maskWords(length));
  job.record(async () => {
    await dealing.upload(job);
    if (candidates) await job.share(candidates, links);
    await gather(
      job,
      target,
      links,
      (link) => ['test', target.id, { condition, shard: dealing.shardOf(link) }],
      (other) => ['mergeMask', target.id, other],
    );
  }, length);
  return target;
}

function conditionOf(test: RowTest, candidates?: Store): Condition {
  switch (test.kind) {
    case 'range':
      return { kind: 'range', low: test.low, high: test.high };
    case 'values':
      return { kind: 'values', values: test.values, missing: test.missing };
    case 'polygon':
      return { kind: 'polygon', slabs: test.slabs, candidates: (candidates as Store).id };
  }
}

export function recordCombine(job: Job, how: Joint, masks: Store[], rows: number): Store {
  const target = job.store(4 * maskWords(rows));
  job.pass(['combine', target.id, how, masks.map(({ id }) => id), rows]);
  return target;
}

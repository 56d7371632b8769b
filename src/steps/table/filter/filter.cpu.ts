import { maskWords } from '../../../core/table/mask.js';
import type { Store } from '../../../cpu/host/cpu.js';
import type { Job } from '../../../cpu/host/job.js';
import { chunkingOf, Sharding, gather } from '../../../cpu/host/sharding.js';
import { command, type Work } from '../../../cpu/worker/commands.js';
import type { Stores } from '../../operation.js';
import { combineMasks, testRows, type Condition, type TestPlan } from './row-loops.js';
import type { CombinePlan, RowTest } from './row-tests.js';

const makeMask = command('makeMask', function* (worker, target: number, plan: TestPlan): Work {
  worker.memory.keep(target, yield* testRows(worker, plan));
});

const mergeMask = command(
  'mergeMask',
  function* ({ memory }, target: number, other: ArrayBuffer): Work<ArrayBuffer> {
    yield* combineMasks('or', memory.get(target), other, 0, memory.get(target));
    return other;
  },
);

const combine = command(
  'combineMasks',
  function* ({ memory }, target: number, { how, rows }: CombinePlan, masks: number[]): Work {
    const [a, b = a] = masks.map((id) => memory.get(id));
    const mask = memory.take(a.byteLength);
    yield* combineMasks(how, a, b, rows, mask);
    memory.keep(target, mask);
  },
);

export function recordTest(job: Job, test: RowTest, inputs: Store[]): Stores<Store> {
  const candidates = inputs.at(0);
  const columns = test.kind === 'polygon' ? { x: test.x, y: test.y } : { x: test.column };
  const { length } = columns.x;
  const condition = conditionOf(test, candidates);
  const sharding = new Sharding(
    chunkingOf(job.cpu, columns.x, length),
    columns,
    [[0, length]],
    job.cpu.workers,
  );
  const workers = [...sharding.ranges.keys()];
  const target = job.store(4 * maskWords(length));
  job.record(async () => {
    await sharding.upload(job);
    if (candidates) await job.share(candidates, workers);
    await gather(
      job,
      target,
      workers,
      (worker) => makeMask(target.id, { condition, shard: sharding.shardOf(worker) }),
      (other) => mergeMask(target.id, other),
    );
  }, length);
  return { store: target };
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

export function recordCombine(job: Job, plan: CombinePlan, masks: Store[]): Stores<Store> {
  const target = job.store(4 * maskWords(plan.rows));
  job.pass(
    combine(
      target.id,
      plan,
      masks.map(({ id }) => id),
    ),
  );
  return { store: target };
}

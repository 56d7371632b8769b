import combine from '../../../../shaders/table/filter/combine.wgsl';
import polygon from '../../../../shaders/table/filter/polygon.wgsl';
import range from '../../../../shaders/table/filter/range.wgsl';
import values from '../../../../shaders/table/filter/values.wgsl';
import { maskWords } from '../../../core/table/mask.js';
import { chunksOf } from '../../../gpu/chunks.js';
import { dispatchBatches } from '../../../gpu/dispatch-batches.js';
import type { Bindings, Job } from '../../../gpu/job.js';
import { keyAtOrAbove, keyAtOrBelow } from '../../../gpu/keys.js';
import type { Shader } from '../../../gpu/shader.js';
import type { Stores } from '../../operation.js';
import type { CombinePlan, RowTest } from './row-tests.js';

const OPERATORS = { and: 0, or: 1, not: 2 };

export function recordTest(job: Job, test: RowTest, [candidates]: GPUBuffer[]): Stores<GPUBuffer> {
  const [x, y] = test.kind === 'polygon' ? [test.x, test.y] : [test.column];
  const mask = job.zeroed(4 * maskWords(x.length));
  const { shader, bindings, cost } = describeTest(job, test);
  const kernel = {
    shaders: [shader],
    constants: { X_WIDE: x.wide, Y_WIDE: y?.wide ?? false, ITEMS_PER_LANE: 4 },
  };
  for (const { of, start, first, end } of chunksOf(job, x.length)) {
    const columns = { xs: of(x), ys: y ? of(y) : null, candidates: candidates ?? null };
    // A batch is a multiple of 64 rows, so no two share a word of the mask.
    for (const batch of dispatchBatches(end - first, cost)) {
      const rowRange = { start, first: first + batch.first, end: first + batch.first + batch.count };
      job.dispatch(
        kernel,
        { ...bindings, ...columns, mask, rowRange },
        maskWords(batch.count),
        cost * batch.count,
      );
    }
  }
  return { store: mask };
}

/** `cost` is that of a row, in units of one point. */
function describeTest(job: Job, test: RowTest): { shader: Shader; bindings: Bindings; cost: number } {
  // A spare entry, since a buffer cannot be empty.
  const upload = (words: number[]): GPUBuffer => job.upload(new Uint32Array([...words, 0, 0, 0, 0]));
  switch (test.kind) {
    case 'range': {
      const { wide } = test.column;
      const limits = [...keyAtOrAbove(test.low, wide), ...keyAtOrBelow(test.high, wide)];
      return { shader: range, bindings: { limits }, cost: 0.25 };
    }
    case 'values': {
      const keys = upload([...test.values].flatMap((value) => keyAtOrBelow(value, test.column.wide)));
      const wanted = { count: test.values.length, missing: test.missing };
      return { shader: values, bindings: { keys, wanted }, cost: 1 };
    }
    case 'polygon': {
      const { levels, starts, edgeOf, bounds, edges } = test.slabs;
      const bindings = {
        slabCount: levels.length,
        keys: upload([...levels].flatMap((level) => keyAtOrAbove(level, test.y.wide))),
        crossings: upload([...starts, ...edgeOf]),
        bounds: upload([...bounds].flatMap((x, i) => (i % 2 ? keyAtOrBelow : keyAtOrAbove)(x, test.x.wide))),
        edges: job.upload(new Float64Array([...edges, 0, 0, 0, 0])),
      };
      // A row is compared with each edge that crosses its slab, and four such comparisons cost about as much as a point.
      let crossings = 4;
      for (let slab = 1; slab < starts.length; slab++)
        crossings = Math.max(crossings, starts[slab] - starts[slab - 1]);
      return { shader: polygon, bindings, cost: crossings / 4 };
    }
  }
}

/** `not` reads only the first mask. */
export function recordCombine(
  job: Job,
  { how, rows }: CombinePlan,
  [a, b = a]: GPUBuffer[],
): Stores<GPUBuffer> {
  const mask = job.buffer(4 * maskWords(rows));
  job.dispatch(
    { shaders: [combine] },
    { combination: { how: OPERATORS[how], rows }, a, b, mask },
    maskWords(rows),
  );
  return { store: mask };
}

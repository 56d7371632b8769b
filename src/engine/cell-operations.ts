// The steps that calculate cells, in terms of any backend.
import {
  mapStores,
  withStore,
  type Calculation,
  type CellOrder,
  type ExtremesPlan,
} from '../steps/grid/calculation.js';
import {
  convolutionOf,
  gradientOf,
  joinedBy,
  layersOf,
  operandOf,
  sharingWith,
  type JoiningStep,
  type Member,
} from '../steps/grid/plans.js';
import { idOf } from '../core/util.js';
import { PixelfoldError } from '../core/errors.js';
import type { CheckedDefined } from '../steps/defined-steps.js';
import { nameOfStep, type CheckedStep } from '../steps/registry.js';
import {
  fitting,
  frameOf,
  storedImage,
  type GridShape,
  type Stored,
  type StoredGrid,
} from '../core/stored.js';
import type { Batch } from './backend.js';
import { mapInTurn, type Operation } from '../steps/operation.js';

export type MappingStep = CheckedStep<'threshold' | 'gradient' | 'convolve' | 'normalize'> | CheckedDefined;

const calculation: Operation<CellOrder<number>> = {
  webgpu: async () => (await import('../steps/grid/calculate.gpu.js')).recordCalculation,
  cpu: async () => (await import('../steps/grid/calculate.cpu.js')).recordCalculation,
};

const extremes: Operation<ExtremesPlan> = {
  webgpu: async () => (await import('../steps/grid/calculate.gpu.js')).recordExtremes,
  cpu: async () => (await import('../steps/grid/calculate.cpu.js')).recordExtremes,
};

export class CellOperations<S> {
  readonly #batch: Batch<S>;
  readonly #maxBytes: number;
  readonly #extremes = new Map<string, S>();

  constructor(batch: Batch<S>, maxBytes: number) {
    this.#batch = batch;
    this.#maxBytes = maxBytes;
  }

  /** Each grid of one value in a list. Only `normalize` looks at the others. */
  async map(step: MappingStep, list: Stored<S>[], index: number): Promise<Stored<S>> {
    const op = nameOfStep(step);
    if (step.op === 'defined' && !this.#batch.job) {
      const problem = `${op}: its WGSL needs WebGPU, and this engine runs on the CPU. Give defineStep a run function too.`;
      throw new PixelfoldError('no-webgpu', problem);
    }
    const value = list[index];
    const members = value.kind === 'grids' ? membersOf([value], op) : membersOf(list, op);
    const apply = async (member: Member<S>): Promise<StoredGrid<S>> =>
      this.#calculate(op, member.grid, {
        operands: [operandOf(member)],
        ...(await this.#planFor(step, member, members)),
      });
    if (value.kind !== 'grids') return apply(members[index]);
    return {
      kind: 'grids',
      grids: await mapInTurn(value.grids, (_, name) => apply(members.find((each) => each.name === name)!)),
    };
  }

  /** One grid or image from the items of a list, the grids of a summary, or the layers of a grid. */
  async join(step: JoiningStep, list: Stored<S>[]): Promise<Stored<S>> {
    const whole = membersOf(list, step.op);
    const byLayer = step.op !== 'arithmetic' || ![step.a, step.b].some((each) => typeof each === 'number');
    const isNamed = step.op === 'arithmetic' && [step.a, step.b].some((each) => typeof each === 'string');
    const splits = list.length === 1 && list[0].kind === 'grid' && (byLayer || isNamed);
    const picked = joinedBy(step, splits ? layersOf(whole[0].grid) : whole);
    const { grid, layer } = picked.find((each) => typeof each !== 'number') as Member<S>;
    const like = layer === undefined ? grid : { ...grid, depth: 1, categories: undefined };
    const operands = picked.map((each) => (typeof each === 'number' ? each : operandOf(each)));
    const result = await this.#calculate(step.op, like, { calculation: step, operands });
    return step.op === 'rgb' ? storedImage(result, { store: result.store }) : result;
  }

  async #calculate(op: string, like: GridShape, order: Omit<CellOrder<S>, 'shape'>): Promise<StoredGrid<S>> {
    const { width, height, depth, categories } = like;
    fitting(op, { width, height, depth: depth * order.operands.length, format: 'floats' }, this.#maxBytes);
    const inputs: S[] = [];
    const plan = mapStores({ ...order, shape: { width, height, depth } }, (input) => inputs.push(input) - 1);
    const { store } = await this.#batch.record(calculation, plan, inputs);
    return { kind: 'grid', ...frameOf(like), format: 'floats', depth, categories, store };
  }

  async #planFor(
    step: MappingStep,
    own: Member<S>,
    members: Member<S>[],
  ): Promise<{ calculation: Calculation; extremes?: S }> {
    if (step.op === 'gradient') return { calculation: gradientOf(step, own.grid) };
    if (step.op === 'convolve') return { calculation: convolutionOf(step) };
    if (step.op !== 'normalize') return { calculation: step };
    const { span, peers } = sharingWith(step, own, members);
    const slots = step.by === 'layer' ? own.grid.depth : 1;
    const key = JSON.stringify([slots, peers.map(({ grid }) => idOf(grid))]);
    if (!span && !this.#extremes.has(key)) {
      const operands = peers.map((peer, i) => withStore(operandOf(peer), i));
      const found = await this.#batch.record(
        extremes,
        { operands, slots },
        peers.map(({ grid }) => grid.store),
      );
      this.#extremes.set(key, found.store);
    }
    return {
      calculation: { op: step.op, span, slots, clip: step.clip },
      extremes: span ? undefined : this.#extremes.get(key),
    };
  }
}

/** A summary's grids by name, or a list's by their places. */
function membersOf<S>(list: Stored<S>[], op: string): Member<S>[] {
  const [first] = list;
  if (list.length === 1 && first.kind === 'grids')
    return Object.entries(first.grids).map(([name, grid]) => ({ name, grid }));
  return list.map((grid, i) => {
    if (grid.kind === 'grid') return { name: String(i), grid };
    const problem = grid.kind === 'image' ? 'an image. Put it before shade()' : 'a list of summaries';
    throw new PixelfoldError('invalid-step', `${op}: needs grids, but gets ${problem}.`);
  });
}

// What the steps that calculate cells share. Each adds a shader and a `.cpu.ts` file that give the value of one cell.
import {
  cellCount,
  checkSize,
  frameOf,
  type PixelsShape,
  type Stored,
  type StoredGrid,
  type StoredPixels,
} from '../../core/stored.js';
import { mapValues } from '../../core/util.js';
import type { Shader } from '../../gpu/shader.js';
import { mapInTurn, type CpuRecorder, type Operation, type Recording } from '../operation.js';
import type { PixelContext } from '../pixels.js';
import type { CellPlan, Operand, ShaderSettings } from './cell-plan.js';
import { membersOf, type Member } from './members.js';

export type CellOperation<Options> = Operation<CellPlan<Options>>;

export function cellOperation<Options>(code: {
  /** Loads what `cellKernel` made. */
  cpu(): Promise<CpuRecorder<CellPlan<Options>>>;
  /** Loads a shader that includes grid/each.wgsl and declares `calculate`. */
  shader(): Promise<{ default: Shader }>;
  settings(options: Options): ShaderSettings;
}): CellOperation<Options> {
  return {
    cpu: code.cpu,
    async webgpu() {
      const [{ default: shader }, { recordShader }] = await Promise.all([
        code.shader(),
        import('./cells.gpu.js'),
      ]);
      return (job, plan, inputs) => recordShader(job, plan, inputs, shader, code.settings(plan.options));
    },
  };
}

/** A grid or an image, or one layer of a grid. */
type Cells<S> = { grid: StoredPixels<S>; layer?: number };

export interface Calculation<S, Options> {
  /** The step's name, for errors. */
  op: string;
  /** The result gets its frame, its depth and its categories. */
  like: PixelsShape;
  operands: (Cells<S> | number)[];
  options: Options;
  /** Further stores that the kernel reads, by the names that it has for them. */
  extras?: Record<string, S>;
  /** Of one cell, in units of one row. By default it is the number of operands. */
  cost?: number;
}

export function operandOf<S>({ grid, layer }: Cells<S>, input: number): Operand {
  const stride = layer === undefined ? 1 : grid.depth;
  return { input, format: grid.format, stride, offset: layer ?? 0, count: cellCount(grid) / stride };
}

/** Records the calculation, and gives the store that will hold its cells. */
export async function calculateStore<S, Options>(
  recording: Recording<S>,
  operation: CellOperation<Options>,
  { op, like, operands, options, extras = {}, cost = operands.length }: Calculation<S, Options>,
  format: 'floats' | 'colors',
): Promise<S> {
  const { width, height, depth } = like;
  // The operands are copied side by side, as float64.
  checkSize(op, { width, height, depth: depth * operands.length, format: 'floats' }, recording.maxBytes);
  const inputs: S[] = [];
  const addInput = (store: S): number => inputs.push(store) - 1;
  const plan = {
    shape: { width, height, depth, format },
    operands: operands.map((each) =>
      typeof each === 'number' ? each : operandOf(each, addInput(each.grid.store)),
    ),
    extras: mapValues(extras, addInput),
    options,
    cost,
  };
  return (await recording.record(operation, plan, inputs)).store;
}

export async function calculateGrid<S, Options>(
  recording: Recording<S>,
  operation: CellOperation<Options>,
  calculation: Calculation<S, Options>,
): Promise<StoredGrid<S>> {
  const { like } = calculation;
  const store = await calculateStore(recording, operation, calculation, 'floats');
  return {
    kind: 'grid',
    ...frameOf(like),
    format: 'floats',
    depth: like.depth,
    categories: like.categories,
    store,
  };
}

/**
 * Calculates a grid from the input, or one from each grid of a summary. `prepare` gets that grid, and all of the summary
 * or the list that it is among.
 */
export async function mapGrids<S, Options>(
  op: string,
  { recording, inputs, index }: PixelContext<S>,
  operation: CellOperation<Options>,
  prepare: (own: Member<S>, members: Member<S>[]) => Prepared<S, Options> | Promise<Prepared<S, Options>>,
): Promise<Stored<S>> {
  const input = inputs[index];
  const members = membersOf(op, input.kind === 'grids' ? [input] : inputs);
  const mapOne = async (own: Member<S>): Promise<StoredGrid<S>> =>
    calculateGrid(recording, operation, {
      op,
      like: own.grid,
      operands: [own],
      ...(await prepare(own, members)),
    });
  if (input.kind !== 'grids') return mapOne(members[index]);
  const byName = Object.fromEntries(members.map((member) => [member.name, member]));
  return { kind: 'grids', grids: await mapInTurn(byName, mapOne) };
}

type Prepared<S, Options> = Pick<Calculation<S, Options>, 'options' | 'extras' | 'cost'>;

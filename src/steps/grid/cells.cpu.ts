// Calls a function once for each cell, on operands that are first copied as float64.
import { inSlices } from '../../core/pace.js';
import { byteCount, cellCount, type Shape } from '../../core/stored.js';
import { mapValues } from '../../core/util.js';
import { command, type Work } from '../../cpu/worker/commands.js';
import { MAX_WORD, viewCells } from '../image/cpu/cells.js';
import type { CpuRecorder } from '../operation.js';
import type { CellPlan, Operand } from './cell-plan.js';

export interface CellInputs {
  shape: Shape;
  /** As in the shaders, an empty count is -0, and no value is. An image's pixel is its RGBA bytes, with red the lowest. */
  operands: Float64Array[];
  extras: Record<string, ArrayBuffer>;
}

/** Gives a cell's value, or NaN to leave it empty. */
export type CellFunction = (cell: number) => number;

export const isEmpty = (value: number): boolean => value !== value || Object.is(value, -0);

/** For each format: the value that marks an empty cell, and what it is read as. */
const EMPTY_CELLS = { counts: [0, -0], rows: [MAX_WORD, NaN], floats: [NaN, NaN], colors: [0, 0] };

export function readOperand(
  { input, format, stride, offset, count }: Operand,
  inputs: ArrayBuffer[],
): Float64Array {
  const values = new Float64Array(count);
  const cells = viewCells(inputs[input], { format });
  const [empty, readAs] = EMPTY_CELLS[format];
  for (let i = 0; i < count; i++) {
    const value = cells[i * stride + offset];
    values[i] = value === empty ? readAs : value + 0;
  }
  return values;
}

/** Declares the worker's command for a step, and gives its recorder. Call it at the top level of the step's `.cpu.ts` file. */
export function cellKernel<Options>(
  name: string,
  prepare: (options: Options, inputs: CellInputs) => CellFunction,
): CpuRecorder<CellPlan<Options>> {
  const calculate = command(
    name,
    function* ({ memory }, target: number, plan: CellPlan<Options>, ids: number[]): Work {
      const { shape } = plan;
      const count = cellCount(shape);
      const inputs = ids.map((id) => memory.get(id));
      const operands: Float64Array[] = [];
      for (const operand of plan.operands) {
        operands.push(
          typeof operand === 'number'
            ? new Float64Array(count).fill(operand + 0)
            : readOperand(operand, inputs),
        );
        yield;
      }
      const resultAt = prepare(plan.options, {
        shape,
        operands,
        extras: mapValues(plan.extras, (input) => inputs[input]),
      });
      const buffer = memory.take(byteCount(shape));
      const results = viewCells(buffer, shape);
      const fill = (from: number, to: number): void => {
        for (let cell = from; cell < to; cell++) results[cell] = resultAt(cell);
      };
      yield* inSlices(0, count, fill, Math.ceil(2 ** 17 / plan.cost));
      memory.keep(target, buffer);
    },
  );
  return (job, plan, inputs) => {
    const store = job.store(byteCount(plan.shape));
    job.pass(
      calculate(
        store.id,
        plan,
        inputs.map(({ id }) => id),
      ),
    );
    return { store };
  };
}

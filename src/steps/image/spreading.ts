// What spread and dynspread share.
import { PixelfoldError } from '../../core/errors.js';
import { shapeOf, type Shape, type Stored, type StoredPixels } from '../../core/stored.js';
import { mapInTurn, type Operation } from '../operation.js';
import type { PixelContext } from '../pixels.js';
import type { Mask, Operator, SpreadPlan } from './spread-plan.js';

export const spreadOperation: Operation<SpreadPlan> = {
  webgpu: async () => (await import('./spread.gpu.js')).recordSpread,
  cpu: async () => (await import('./spread.cpu.js')).recordSpread,
};

/** The first operator is the default. */
const OPERATORS: Record<Shape['format'], { what: string; allowed: Operator[] }> = {
  counts: { what: 'a grid', allowed: ['add', 'max', 'min', 'source'] },
  floats: { what: 'a grid', allowed: ['add', 'max', 'min', 'source'] },
  rows: { what: 'row indexes', allowed: ['source', 'max', 'min'] },
  colors: { what: 'an image', allowed: ['over', 'add', 'saturate', 'source'] },
};

/** As a definition's `cellsAdded`. `mask` is the largest that it may take. */
export const cellsAddedBy = (how: Operator = OPERATORS.counts.allowed[0], mask: Mask): number | undefined =>
  how === 'add' ? mask.length : undefined;

export async function applySpread<S>(
  step: { op: string; how?: Operator; threshold?: number },
  masks: Mask[],
  { recording, inputs: [input] }: PixelContext<S>,
): Promise<Stored<S>> {
  const spreadOne = async <Pixels extends StoredPixels<S>>(source: Pixels): Promise<Pixels> => {
    const { what, allowed } = OPERATORS[source.format];
    const how = step.how ?? allowed[0];
    if (!allowed.includes(how)) {
      throw new PixelfoldError(
        'invalid-step',
        `${step.op}: how cannot be "${how}" for ${what}. Use ${allowed.join(', ')}.`,
      );
    }
    const plan = { shape: shapeOf(source), how, masks, threshold: step.threshold };
    return { ...source, ...(await recording.record(spreadOperation, plan, [source.store])) };
  };
  if (input.kind === 'grids') return { kind: 'grids', grids: await mapInTurn(input.grids, spreadOne) };
  return spreadOne(input);
}

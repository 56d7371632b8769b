import type { Table } from '../../core/table/table.js';
import { definitionOf, type AnyCheckedStep, type Corner } from '../definition.js';
import type { HostContext } from '../host.js';
import { fillsView } from '../traits.js';
import { inView } from '../view-coverage.js';
import { rowsOf } from './rows.js';

interface Axes {
  x?: string;
  y?: string;
}

interface Step extends Axes {
  op: string;
  maxRows: number;
  few: AnyCheckedStep[];
  many: AnyCheckedStep[];
}

function cornerOf(step: AnyCheckedStep): Corner | undefined {
  const definition = definitionOf(step);
  if (definition.kind === 'glyph') return definition.corners(step)[0];
  return definition.kind === 'host' ? definition.viewAxes?.(step) : undefined;
}

/** The columns along the axes of the first step that fills the view, where they are plain ones of this table. */
function axesIn(steps: AnyCheckedStep[], table: Table, op: string): Axes {
  const step = steps.find(fillsView);
  if (!step) return {};
  const corner = cornerOf(step);
  const plain = (axis: 'x' | 'y'): string | undefined => {
    const name = corner?.[axis];
    const real = typeof name === 'string' ? table.resolve(name) : undefined;
    return real !== undefined && table.column(real, op).type !== 'other' ? real : undefined;
  };
  return { x: plain('x'), y: plain('y') };
}

export async function choose(
  step: Step,
  context: HostContext,
  after: AnyCheckedStep[],
): Promise<AnyCheckedStep[]> {
  const { op, few, many } = step;
  const namesAxes = step.x !== undefined || step.y !== undefined;
  let count = 0;
  for (const item of [context.input].flat()) {
    const rows = rowsOf(item, op, context);
    const axes = namesAxes ? step : axesIn([...many, ...few, ...after], rows.table, op);
    rows.check(axes.x, axes.y);
    count += await rows.where(...inView(axes, context.view)).count();
  }
  return count <= step.maxRows ? few : many;
}

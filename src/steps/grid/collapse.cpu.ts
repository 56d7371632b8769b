import { pickerOf, type Measure } from '../reductions/measure.js';
import { finishMoments } from '../reductions/moments.js';
import { cellKernel, isEmpty } from './cells.cpu.js';

const add = (result: number, value: number): number => result + value;

export const recordCollapse = cellKernel<Measure>('collapse', (measure, { operands }) => {
  const fold = measure.kind === 'select' ? pickerOf(measure) : add;
  return (cell) => {
    let result = 0;
    // An empty count is present as 0, but does not fill the cell.
    let present = 0;
    let filled = 0;
    for (const values of operands) {
      const value = values[cell] + 0;
      if (value === value) result = present++ > 0 ? fold(result, value) : value;
      if (!isEmpty(values[cell])) filled++;
    }
    if (filled === 0) return NaN;
    if (measure.kind === 'count') return filled;
    if (measure.kind === 'select') return result;
    if (!measure.squares) return finishMoments(measure, result, 0, present);
    let squares = 0;
    for (const values of operands)
      if (values[cell] === values[cell]) squares += (values[cell] - result / present) ** 2;
    return finishMoments(measure, squares, 0, present);
  };
});

import { cellKernel, isEmpty } from './cells.cpu.js';

const OPERATORS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  min: Math.min,
  max: Math.max,
};

interface Options {
  how: keyof typeof OPERATORS;
  /** Whether each operand is a grid. A constant fills no cell. */
  areGrids: boolean[];
}

export const recordArithmetic = cellKernel<Options>(
  'arithmetic',
  ({ how, areGrids }, { operands: [a, b] }) => {
    const operate = OPERATORS[how];
    const firstGrid = areGrids[0] ? a : b;
    const lastGrid = areGrids[1] ? b : a;
    // Adding 0 turns -0, which stands for an empty count, into 0.
    return (cell) =>
      isEmpty(firstGrid[cell]) && isEmpty(lastGrid[cell]) ? NaN : operate(a[cell] + 0, b[cell] + 0) + 0;
  },
);

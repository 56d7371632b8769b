import { optional, OptionPath, required, type OptionType } from '../../core/options/schema.js';
import { choice, number, text } from '../../core/options/types.js';
import type { Stored } from '../../core/stored.js';
import { pixelStep } from '../builder.js';
import { calculateGrid, cellOperation } from './cells.js';
import { memberNamed, membersOf, membersOrLayersOf, sharedShape, type Member } from './members.js';

const operand: OptionType<string | number> = {
  check: (value, path) => (typeof value === 'number' ? number() : text).check(value, path),
  fromText: number().fromText,
};

/** In the order of the shader's constants. */
const OPERATORS = ['add', 'subtract', 'multiply', 'divide', 'min', 'max'] as const;

const operation = cellOperation({
  cpu: async () => (await import('./arithmetic.cpu.js')).recordArithmetic,
  shader: () => import('../../../shaders/grid/arithmetic.wgsl'),
  settings: ({ how, areGrids }) => ({
    options: { grids: areGrids.map(Number) },
    constants: { HOW: OPERATORS.indexOf(how) },
  }),
});

/** An operand that is not given is the next grid that no other has named. */
function pickOperands<S>(
  op: string,
  given: (string | number | undefined)[],
  inputs: Stored<S>[],
): (Member<S> | number)[] {
  const path = new OptionPath('invalid-step', op);
  const types = given.map((each) => typeof each);
  // With a number and no name, it works on all the layers of a grid.
  const keepsLayers = types.includes('number') && !types.includes('string');
  const members = keepsLayers ? membersOf(op, inputs) : membersOrLayersOf(op, inputs);
  if (types.every((type) => type === 'number')) path.fail('needs a grid as a or b, not two numbers.');
  const picked = given.map((each) => (typeof each === 'string' ? memberNamed(op, members, each) : each));
  const unnamed = members.filter((each) => !picked.includes(each));
  return picked.map(
    (each) => each ?? unnamed.shift() ?? path.fail('gets one grid, and needs a second or a number as b.'),
  );
}

/** Adds, subtracts, multiplies or divides grids, cell by cell. */
export const arithmetic = pixelStep({
  op: 'arithmetic',
  options: {
    /** The operation. */
    how: required(choice(...OPERATORS)),
    /** A grid's name, or a number. By default, the first grid and the next. */
    a: optional(operand),
    b: optional(operand),
  },
  takes: 'grid',
  gives: 'grid',
  list: 'joins',
  calculatesCells: true,
  margin: () => 0,
  operations: [operation],
  async apply({ op, how, a, b }, { recording, inputs }) {
    const operands = pickOperands(op, [a, b], inputs);
    const options = { how, areGrids: operands.map((each) => typeof each !== 'number') };
    return calculateGrid(recording, operation, { op, like: sharedShape(op, operands), operands, options });
  },
});

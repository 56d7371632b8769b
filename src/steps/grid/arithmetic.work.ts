import { OptionPath } from '../../core/options/schema.js';
import type { Stored } from '../../core/stored.js';
import type { PixelWork } from '../pixels.js';
import { calculateGrid, cellOperation } from './cells.js';
import { memberNamed, membersOf, membersOrLayersOf, sharedShape, type Member } from './members.js';
import { OPERATORS } from './shared-options.js';

interface Step {
  op: string;
  how: (typeof OPERATORS)[number];
  a?: string | number;
  b?: string | number;
}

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

export const work: PixelWork<Step> = {
  operations: [operation],
  async apply({ op, how, a, b }, { recording, inputs }) {
    const operands = pickOperands(op, [a, b], inputs);
    const options = { how, areGrids: operands.map((each) => typeof each !== 'number') };
    return calculateGrid(recording, operation, { op, like: sharedShape(op, operands), operands, options });
  },
};

// The grids that reach a step, under the names by which its options pick them.
import { PixelfoldError, quote, suggest } from '../../core/errors.js';
import { OptionPath } from '../../core/options/schema.js';
import { type GridShape, type Stored, type StoredGrid } from '../../core/stored.js';
import { frameDifference } from '../../core/frames.js';

/** A grid, or one layer of it. */
export interface Member<S> {
  name: string;
  grid: StoredGrid<S>;
  layer?: number;
}

/** A summary's grids by name, or a list's by their places. */
export function membersOf<S>(op: string, inputs: Stored<S>[]): Member<S>[] {
  const [first] = inputs;
  if (inputs.length === 1 && first.kind === 'grids')
    return Object.entries(first.grids).map(([name, grid]) => ({ name, grid }));
  return inputs.map((grid, i) => {
    if (grid.kind === 'grid') return { name: String(i), grid };
    const problem = grid.kind === 'image' ? 'an image. Put it before shade()' : 'a list of summaries';
    throw new PixelfoldError('invalid-step', `${op}: needs grids, but gets ${problem}.`);
  });
}

/** Like `membersOf`, but the members of a single grid are its layers. */
export function membersOrLayersOf<S>(op: string, inputs: Stored<S>[]): Member<S>[] {
  const [grid] = inputs;
  if (inputs.length > 1 || grid.kind !== 'grid') return membersOf(op, inputs);
  const nameOf = (layer: number): string => {
    if (grid.categories?.length === grid.depth) return String(grid.categories[layer]);
    return grid.depth === 1 ? 'value' : String(layer);
  };
  return Array.from({ length: grid.depth }, (_, layer) => ({ name: nameOf(layer), grid, layer }));
}

export function memberNamed<T extends { name: string }>(op: string, members: T[], name: string): T {
  const found = members.find((member) => member.name === name);
  if (found) return found;
  const names = members.map((member) => member.name);
  throw new PixelfoldError('invalid-step', `${op}: no grid ${quote(name)}. ${suggest(name, names)}`);
}

const shapeOfMember = <S>({ grid, layer }: Member<S>): GridShape =>
  layer === undefined ? grid : { ...grid, depth: 1, categories: undefined };

/** The shape of the first operand that is no number. All must have its frame, and `depth` layers or else as many as it. */
export function sharedShape<S>(op: string, operands: (Member<S> | number)[], depth?: number): GridShape {
  const members = operands.filter((each) => typeof each !== 'number');
  const first = shapeOfMember(members[0]);
  const wantedDepth = depth ?? first.depth;
  for (const member of members) {
    const shape = shapeOfMember(member);
    let difference = frameDifference(shape, first);
    if (shape.depth !== wantedDepth) difference ??= [`${shape.depth} deep`, `${wantedDepth} deep`];
    if (!difference) continue;
    const [own, wanted] = difference;
    new OptionPath('invalid-input', op).fail(`grid ${quote(member.name)} is ${own}, but must be ${wanted}.`);
  }
  return first;
}

// From a step's options and the grids that reach it, to a calculation and its operands.
import { PixelfoldError, quote, suggest } from '../../core/errors.js';
import type { Frame } from '../../core/input.js';
import { OptionPath } from '../../core/options/schema.js';
import type { CheckedStep } from '../registry.js';
import { cellCount, frameDifference, type StoredGrid } from '../../core/stored.js';
import type { Calculation, Operand, Tap } from './calculation.js';

/** A grid, or one layer of it, under the name by which options pick it. */
export interface Member<S> {
  name: string;
  grid: StoredGrid<S>;
  layer?: number;
}

export function operandOf<S>({ grid, layer }: Omit<Member<S>, 'name'>): Operand<S> {
  const { store, format, depth } = grid;
  const stride = layer === undefined ? 1 : depth;
  return { store, format, stride, offset: layer ?? 0, count: cellCount(grid) / stride };
}

/** What is joined of a single grid is its layers. */
export function layersOf<S>(grid: StoredGrid<S>): Member<S>[] {
  const names = grid.categories?.length === grid.depth ? grid.categories : undefined;
  return Array.from({ length: grid.depth }, (_, layer) => ({
    name: String(names ? names[layer] : grid.depth === 1 ? 'value' : layer),
    grid,
    layer,
  }));
}

function pickMember<T extends { name: string }>(members: T[], name: string, op: string): T {
  const found = members.find((member) => member.name === name);
  if (found) return found;
  const names = members.map((member) => member.name);
  throw new PixelfoldError('invalid-step', `${op}: no grid ${quote(name)}. ${suggest(name, names)}`);
}

export function gradientOf(
  step: CheckedStep<'gradient'>,
  { width, height, xRange, yRange }: Frame,
): Calculation {
  const [x, y] = [width / (xRange[1] - xRange[0]), height / (yRange[1] - yRange[0])];
  return { ...step, factors: step.per === 'unit' ? [x, y] : [Math.sign(x), Math.sign(y)] };
}

/** Four standard deviations each way, as in SciPy. */
function gaussian(sigma: number): number[][] {
  const radius = Math.floor(4 * sigma + 0.5);
  const line = Array.from({ length: 2 * radius + 1 }, (_, i) =>
    i === radius ? 1 : Math.exp(-0.5 * ((i - radius) / sigma) ** 2),
  );
  return line.map((a) => line.map((b) => a * b));
}

export function convolutionOf({ op, kernel, sigma, edge, normalize }: CheckedStep<'convolve'>): Calculation {
  if ((kernel === undefined) === (sigma === undefined))
    new OptionPath('invalid-step', op).fail('needs either kernel or sigma.');
  const rows = kernel ?? gaussian(sigma as number);
  const taps = rows
    .flatMap((row, j) => row.map((weight, i): Tap => [(row.length >> 1) - i, (rows.length >> 1) - j, weight]))
    .filter(([, , weight]) => weight !== 0);
  if (taps.length === 0) new OptionPath('invalid-step', op, 'kernel').fail('needs a weight that is not 0.');
  const [sum, size] = [Number, Math.abs].map((of) => taps.reduce((total, tap) => total + of(tap[2]), 0));
  // Weights such as 0.1, 0.2 and -0.3 are meant to cancel, and only nearly do.
  return { op, taps, edge, normalize: normalize && Math.abs(sum) > 1e-9 * size };
}

export type JoiningStep = CheckedStep<'rgb' | 'arithmetic' | 'collapse'>;

/** The operands of a step that makes one grid or image of several. They must be alike. */
export function joinedBy<S>(step: JoiningStep, members: Member<S>[]): (Member<S> | number)[] {
  const picked = pickOperands(step, members);
  const [first, ...others] = picked.filter((each) => typeof each !== 'number');
  const path = new OptionPath('invalid-input', step.op);
  if (!first) new OptionPath('invalid-step', step.op).fail('needs a grid as a or b, not two numbers.');
  const depthOf = ({ grid, layer }: Member<S>): number => (layer === undefined ? grid.depth : 1);
  for (const other of [first, ...others]) {
    const depth = step.op === 'rgb' ? 1 : depthOf(first);
    const [own, wanted] =
      frameDifference(other.grid, first.grid) ??
      (depthOf(other) === depth ? [] : [depthOf(other), depth].map((layers) => `${layers} deep`));
    if (own) path.fail(`grid ${quote(other.name)} is ${own}, but must be ${wanted}.`);
  }
  return picked;
}

function pickOperands<S>(step: JoiningStep, members: Member<S>[]): (Member<S> | number)[] {
  const pick = (name: string | number): Member<S> | number =>
    typeof name === 'number' ? name : pickMember(members, name, step.op);
  if (step.op === 'collapse') return members;
  if (step.op === 'rgb') {
    const [names, alpha] = [
      [step.red, step.green, step.blue],
      step.alpha === undefined ? [] : [pick(step.alpha)],
    ];
    const unnamed = names.some((name) => name !== undefined)
      ? []
      : members.filter((each) => each !== alpha[0]);
    return [...names.map((name, i) => (name === undefined ? (unnamed[i] ?? NaN) : pick(name))), ...alpha];
  }
  const given = [step.a, step.b].map((name) => (name === undefined ? name : pick(name)));
  const unnamed = members.filter((each) => !given.includes(each));
  const lack = (): never =>
    new OptionPath('invalid-step', step.op).fail('gets one grid, and needs a second or a number as b.');
  return given.map((each) => each ?? unnamed.shift() ?? lack());
}

/** The grids whose values together make the range of one, or the span that it was given. */
export function sharingWith<T extends { name: string }>(
  { op, span, spans = {}, by }: CheckedStep<'normalize'>,
  own: T,
  members: T[],
): { span?: [number, number]; peers: T[] } {
  for (const name of [...Object.keys(spans), ...(Array.isArray(by) ? by.flat() : [])])
    pickMember(members, name, op);
  const names = Array.isArray(by) ? by.find((group) => group.includes(own.name)) : undefined;
  return {
    span: Object.hasOwn(spans, own.name) ? spans[own.name] : span,
    peers: by === 'all' ? members : names ? members.filter(({ name }) => names.includes(name)) : [own],
  };
}

// Merges rows, or the entries of a finer level, into the entries of one level. Both come in curve order, so the rows of
// a cell are neighbours, and no grouping has to wait for the others. Arrays are used again, since Node would else spend
// most of its time collecting them.
import { isNearEdge } from '../../../core/lattice.js';
import { mapValues } from '../../../core/util.js';
import { TRANSFORMS } from '../../../core/view.js';
import { addEntries, STATE_FIELDS, type Entries, type StateField } from '../../../sources/pyramid/entries.js';
import { TILE, type Aggregate } from '../../../sources/pyramid/format.js';
import { CountState } from '../../../steps/reductions/states/count.js';
import { SelectState } from '../../../steps/reductions/states/select.js';
import { SumsState } from '../../../steps/reductions/states/sums.js';
import { lastCellOf, type Curve } from './curve.js';

type Field = StateField | 'u' | 'v' | 'x' | 'y' | 'group';

/**
 * `u` and `v` are a cell of the finest level within each entry's own. `x` and `y` are NaN unless it is loose. A field
 * that an aggregate does not need is empty.
 */
export type Cells = Record<Field, Float64Array>;

export const NONE = new Float64Array();
const FIELDS = 'u v x y group count sum origin squares row position value lookup'.split(' ');
export const NO_CELLS = Object.fromEntries(FIELDS.map((name) => [name, NONE])) as Cells;

/** A tile's entries so far, with room for more. */
export class CellList {
  length = 0;
  readonly #fields = { ...NO_CELLS };

  /** It begins with a copy of some. */
  constructor(cells = NO_CELLS) {
    for (const name of FIELDS as Field[]) this.room(name, cells[name].length).set(cells[name]);
    this.length = cells.u.length;
  }

  /** They last until the list changes. */
  get cells(): Cells {
    return mapValues(this.#fields, (values) => values.subarray(0, this.length)) as Cells;
  }

  /** Where a field of the next entries goes. */
  room(name: Field, count: number): Float64Array {
    const end = this.length + count;
    const old = this.#fields[name];
    if (count > 0 && old.length < end) (this.#fields[name] = new Float64Array(Math.ceil(1.5 * end))).set(old);
    return this.#fields[name].subarray(this.length, end);
  }
}

function gather(from: Float64Array, indexes: Int32Array, into: Float64Array): Float64Array {
  for (let i = 0; i < indexes.length; i++) into[i] = from[indexes[i]];
  return into;
}

/** Gives a coordinate back if its entry must keep it at a level, and else NaN. */
function looseTest(curve: Curve, name: 'x' | 'y', level: number): (cell: number, value: number) => number {
  const axis = curve[name];
  const { forward } = TRANSFORMS[axis.scale];
  const last = lastCellOf(curve);
  // Many rows may share a value.
  let tested = NaN;
  let isNear = false;
  return (cell, value) => {
    if (cell === 0 || cell === last || value !== value) return value;
    if (value !== tested) isNear = isNearEdge(axis, level, forward(value));
    tested = value;
    return isNear ? value : NaN;
  };
}

/** `targets` has, for each entry, the one that it goes into, or -1. The next three have an item for each of those. */
function scratchFor(
  length: number,
): Record<'targets' | 'heads', Int32Array> & Record<'xs' | 'ys' | 'upTo', Float64Array> {
  return {
    targets: new Int32Array(length),
    heads: new Int32Array(length),
    xs: new Float64Array(length),
    ys: new Float64Array(length),
    upTo: new Float64Array(length).map((_, i) => i),
  };
}

let scratch = scratchFor(0);

/** Fills the scratch arrays, and returns the number of targets. A target's head is its first entry. */
function groupByCell(from: Cells, present: Float64Array, curve: Curve, level: number): number {
  const { u: us, v: vs, group: groups } = from;
  const { targets, heads, xs, ys } = scratch;
  const shift = curve.depth - level;
  const mask = ~(-1 << shift);
  const looseX = looseTest(curve, 'x', level);
  const looseY = looseTest(curve, 'y', level);
  const hasGaps = present.length > 0;
  const hasGroups = groups.length > 0;
  /** By group, its latest target that is not loose. */
  const latest = [-1];
  const loose = new Map<string, number>();
  let count = 0;
  let cellU = -1;
  let cellV = -1;
  let firstOfCell = 0;
  for (let i = 0; i < us.length; i++) {
    if (hasGaps && present[i] !== present[i]) {
      targets[i] = -1;
      continue;
    }
    const u = us[i] | 0;
    const v = vs[i] | 0;
    if (u >> shift !== cellU || v >> shift !== cellV) firstOfCell = count;
    cellU = u >> shift;
    cellV = v >> shift;
    const group = hasGroups ? groups[i] | 0 : 0;
    while (latest.length <= group) latest.push(-1);
    let target = latest[group] >= firstOfCell ? latest[group] : count;
    xs[count] = ys[count] = NaN;
    let isLoose = false;
    // The margin is less than a cell of the finest level, so only those beside an edge need a look.
    if (((u + 1) & mask) <= 1 || ((v + 1) & mask) <= 1) {
      const x = (xs[count] = ((u + 1) & mask) <= 1 ? looseX(u, from.x[i]) : NaN);
      const y = (ys[count] = ((v + 1) & mask) <= 1 ? looseY(v, from.y[i]) : NaN);
      isLoose = x === x || y === y;
      if (isLoose) {
        const key = `${firstOfCell} ${x} ${y} ${group}`;
        target = loose.get(key) ?? count;
        loose.set(key, target);
      }
    }
    if (!isLoose) latest[group] = target;
    targets[i] = target;
    if (target === count) heads[count++] = i;
  }
  return count;
}

/** The entries that rank best in each target, best first. */
function select({ state, n = 1 }: Aggregate, from: Cells, targets: Int32Array, count: number): Int32Array {
  const byRow = state === 'first' || state === 'last';
  const highest = state === 'last' || state === 'max';
  const best = new SelectState({ kind: 'select', byRow, highest, n, gives: 'lookup' }, count);
  addEntries(best, { ...from, lookup: scratch.upTo }, targets);
  const slots = best.finish();
  const chosen = scratch.heads;
  let length = 0;
  for (let slot = 0; slot < slots.length; slot++) if (slots[slot] >= 0) chosen[length++] = slots[slot];
  return chosen.subarray(0, length);
}

/** Appends to a list. Entries are left out where `present` is NaN. */
export function coarsen(
  from: Cells,
  into: CellList,
  aggregate: Aggregate,
  { curve, level }: { curve: Curve; level: number },
  present: Float64Array = NONE,
): void {
  const { length } = from.u;
  if (scratch.targets.length < length) scratch = scratchFor(2 * length);
  const count = groupByCell(from, present, curve, level);
  const targets = scratch.targets.subarray(0, length);
  const selects = aggregate.n !== undefined;
  const kept = selects ? select(aggregate, from, targets, count) : scratch.heads.subarray(0, count);
  const copied: Field[] = selects
    ? ['u', 'v', 'group', 'row', 'position', 'value', 'lookup']
    : ['u', 'v', 'group'];
  for (const name of copied)
    if (from[name].length > 0) gather(from[name], kept, into.room(name, kept.length));
  const [x, y] = [into.room('x', kept.length), into.room('y', kept.length)];
  for (let i = 0; i < kept.length; i++) {
    x[i] = scratch.xs[targets[kept[i]]];
    y[i] = scratch.ys[targets[kept[i]]];
  }
  if (aggregate.state === 'count') {
    addEntries(
      new CountState({ kind: 'count', once: false }, into.room('count', count).fill(0)),
      from,
      targets,
    );
  } else if (!selects) {
    const squares = aggregate.state === 'moments';
    const sums = new SumsState({ kind: 'sums', squares, divides: false, root: false }, count);
    addEntries(sums, from, targets);
    for (const name of STATE_FIELDS[squares ? 'moments' : 'sums'])
      sums.readTotals(name, into.room(name, count));
  }
  into.length += kept.length;
}

export function looseAmong({ x, y }: Cells): Int32Array {
  const loose: number[] = [];
  for (let i = 0; i < x.length; i++) if (x[i] === x[i] || y[i] === y[i]) loose.push(i);
  return new Int32Array(loose);
}

/** By a column of a tile: its bits, with a 0 before each. */
const SPREAD = new Int32Array(TILE).map((_, column) => parseInt(column.toString(2), 4));

/** The entries of one tile, as they are stored. Its level is `shift` above the finest. */
export function entriesOf(cells: Cells, shift: number): Entries {
  const { u, v } = cells;
  const cell = new Int32Array(u.length);
  for (let i = 0; i < cell.length; i++)
    cell[i] = SPREAD[(u[i] >> shift) & (TILE - 1)] | (SPREAD[(v[i] >> shift) & (TILE - 1)] << 1);
  const loose = looseAmong(cells);
  const [x, y] = [cells.x, cells.y].map((values) => gather(values, loose, new Float64Array(loose.length)));
  return { ...cells, cell, loose, x, y };
}

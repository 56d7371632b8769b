// Merges rows, or the entries of a finer level, into the entries of one level. Both come in curve order, so the rows of
// a cell are neighbours, and no grouping has to wait for the others.
import { isNearEdge } from '../../../core/lattice.js';
import { TRANSFORMS } from '../../../core/view.js';
import { addEntries, STATE_FIELDS, type Entries, type States, type Values } from '../../../sources/pyramid/entries.js';
import { TILE, type Aggregate } from '../../../sources/pyramid/format.js';
import { CountState } from '../../../steps/reductions/states/count.js';
import { SelectState } from '../../../steps/reductions/states/select.js';
import { SumsState } from '../../../steps/reductions/states/sums.js';
import { lastCellOf, type Curve } from './curve.js';

/** `u` and `v` are a cell of the finest level within each entry's own. `x` and `y` are NaN unless it is loose. */
export type Cells = Partial<States> & Record<'u' | 'v' | 'x' | 'y' | 'group', Values>;

export const NONE = new Float64Array();
const NO_STATES: States = { count: NONE, sum: NONE, origin: NONE, squares: NONE, row: NONE, position: NONE, value: NONE, lookup: NONE };

/** By a column of a tile: its bits, with a 0 before each. */
const SPREAD = new Int32Array(TILE).map((_, column) => parseInt(column.toString(2), 4));

function gather(values: Values | undefined, indexes: ArrayLike<number>): Float64Array {
  if (!values?.length) return NONE;
  const taken = new Float64Array(indexes.length);
  for (let i = 0; i < taken.length; i++) taken[i] = values[indexes[i]];
  return taken;
}

export function joinCells(pieces: Cells[]): Cells {
  if (pieces.length === 1) return pieces[0];
  const join = (name: keyof Cells): Float64Array => {
    const joined = new Float64Array(pieces.reduce((sum, piece) => sum + piece[name]!.length, 0));
    let at = 0;
    for (const piece of pieces) {
      joined.set(piece[name]!, at);
      at += piece[name]!.length;
    }
    return joined;
  };
  return Object.fromEntries((Object.keys(pieces[0]) as (keyof Cells)[]).map((name) => [name, join(name)])) as Cells;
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
    if (value !== tested) isNear = isNearEdge(axis, level, forward((tested = value)));
    return isNear ? value : NaN;
  };
}

interface Grouped {
  /** For each entry, the one that it goes into, or -1. */
  targets: Int32Array;
  /** For each of those, its first entry and its loose coordinates. */
  heads: Int32Array;
  x: Float64Array;
  y: Float64Array;
}

function groupByCell(from: Cells, present: Values | undefined, curve: Curve, level: number): Grouped {
  const { length } = from.u;
  const shift = curve.depth - level;
  const mask = 2 ** shift - 1;
  const [looseX, looseY] = [looseTest(curve, 'x', level), looseTest(curve, 'y', level)];
  const [targets, heads] = [new Int32Array(length), new Int32Array(length)];
  const [xs, ys] = [new Float64Array(length), new Float64Array(length)];
  const hasGroups = from.group.length > 0;
  /** By group, its latest entry that is not loose. */
  const latest: number[] = [-1];
  const loose = new Map<string, number>();
  let count = 0;
  let [cellU, cellV, firstOfCell] = [-1, -1, 0];
  for (let i = 0; i < length; i++) {
    if (present !== undefined && present[i] !== present[i]) {
      targets[i] = -1;
      continue;
    }
    const u = from.u[i] | 0;
    const v = from.v[i] | 0;
    if (u >> shift !== cellU || v >> shift !== cellV) {
      cellU = u >> shift;
      cellV = v >> shift;
      firstOfCell = count;
    }
    // The margin is less than a cell of the finest level, so only those beside an edge need a look.
    const x = ((u + 1) & mask) > 1 ? NaN : looseX(u, from.x[i]);
    const y = ((v + 1) & mask) > 1 ? NaN : looseY(v, from.y[i]);
    const group = hasGroups ? from.group[i] | 0 : 0;
    let target: number;
    if (x !== x && y !== y) {
      target = latest[group] >= firstOfCell ? latest[group] : (latest[group] = count);
    } else if (count > firstOfCell && !hasGroups && Object.is(x, xs[count - 1]) && Object.is(y, ys[count - 1])) {
      target = count - 1;
    } else {
      const key = `${firstOfCell} ${x} ${y} ${group}`;
      target = loose.get(key) ?? count;
      loose.set(key, target);
    }
    targets[i] = target;
    if (target < count) continue;
    heads[count] = i;
    xs[count] = x;
    ys[count++] = y;
  }
  return { targets, heads: heads.subarray(0, count), x: xs.subarray(0, count), y: ys.subarray(0, count) };
}

let indexes = NONE;

/** 0, 1, 2, … */
function upTo(length: number): Float64Array {
  if (indexes.length < length) indexes = new Float64Array(2 * length).map((_, i) => i);
  return indexes.subarray(0, length);
}

/** The entries that rank best in each target, best first. */
function select({ state, n = 1 }: Aggregate, from: States, { targets, heads }: Grouped): Int32Array {
  const byRow = state === 'first' || state === 'last';
  const highest = state === 'last' || state === 'max';
  const best = new SelectState({ kind: 'select', byRow, highest, n, gives: 'lookup' }, heads.length);
  addEntries(best, { ...from, lookup: upTo(targets.length) }, targets);
  const slots = best.finish();
  const chosen = new Int32Array(slots.length);
  let count = 0;
  for (let slot = 0; slot < slots.length; slot++) if (slots[slot] >= 0) chosen[count++] = slots[slot];
  return chosen.subarray(0, count);
}

/** Entries are left out where `present` is NaN. */
export function coarsen(from: Cells, aggregate: Aggregate, curve: Curve, level: number, present?: Values): Cells {
  const grouped = groupByCell(from, present, curve, level);
  const { targets, heads, x, y } = grouped;
  const states = { ...NO_STATES, ...from };
  const placed = (at: Int32Array): Omit<Cells, 'x' | 'y'> => ({ u: gather(from.u, at), v: gather(from.v, at), group: gather(from.group, at) });
  if (aggregate.state === 'count') {
    const count = new Float64Array(heads.length);
    addEntries(new CountState({ kind: 'count', once: false }, count), states, targets);
    return { ...placed(heads), x, y, count };
  }
  if (aggregate.n === undefined) {
    const squares = aggregate.state === 'moments';
    const sums = new SumsState({ kind: 'sums', squares, divides: false, root: false }, heads.length);
    addEntries(sums, states, targets);
    return { ...placed(heads), x, y, ...sums.totals() };
  }
  const chosen = select(aggregate, states, grouped);
  const own = gather(targets, chosen);
  const fields = STATE_FIELDS[aggregate.state].map((name) => [name, gather(from[name], chosen)]);
  return { ...placed(chosen), x: gather(x, own), y: gather(y, own), ...Object.fromEntries(fields) };
}

export function looseAmong({ x, y }: Cells): number[] {
  const loose: number[] = [];
  for (let i = 0; i < x.length; i++) if (x[i] === x[i] || y[i] === y[i]) loose.push(i);
  return loose;
}

/** The entries of one tile, as they are stored. */
export function entriesOf(cells: Cells, shift: number): Entries {
  const { u, v, x, y } = cells;
  const cell = new Int32Array(u.length);
  for (let i = 0; i < cell.length; i++)
    cell[i] = SPREAD[(u[i] >> shift) & (TILE - 1)] | (SPREAD[(v[i] >> shift) & (TILE - 1)] << 1);
  const loose = Int32Array.from(looseAmong(cells));
  return { ...NO_STATES, ...cells, cell, loose, x: gather(x, loose), y: gather(y, loose) };
}

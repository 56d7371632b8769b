// A selection resolved against a table, in a form that can be asked of a few rows, or of whole blocks of rows.
import type { CheckedSelection } from '../../../core/selection.js';
import type { Floats, Numbers } from '../../../core/table/numbers.js';
import type { Table } from '../../../core/table/table.js';
import { lastAtOrBelow, slabsHold } from '../filter/slabs.js';
import {
  boundingBoxOf,
  groupsTest,
  maskOfRows,
  polygonTest,
  rangeTest,
  valuesTest,
  type RowTest,
} from '../filter/row-tests.js';

/** How many of some rows meet a condition. In this order, `and` is the minimum and `or` the maximum. */
export const NONE = 0;
export const SOME = 1;
export const ALL = 2;

export type Test = RowTest | { kind: 'rows'; mask: Uint32Array };

export type Clause = Test | { kind: 'and' | 'or'; parts: Clause[] } | { kind: 'not'; part: Clause };

/** One of the conditions that must all hold. Equal keys mean equal conditions. */
export interface Conjunct {
  key: string;
  clause: Clause;
}

export const allOf = (conjuncts: Conjunct[]): Clause => ({
  kind: 'and',
  parts: conjuncts.map(({ clause }) => clause),
});

export const isEverything = (clause: Clause): boolean => clause.kind === 'and' && clause.parts.length === 0;

export function conjunctsOf(table: Table, selection: CheckedSelection): Conjunct[] {
  const { ranges = {}, values = {}, polygon, groups, rows, and = [], or, not } = selection;
  const whole = (part: CheckedSelection): Clause => allOf(conjunctsOf(table, part));
  const found = and.flatMap((part) => conjunctsOf(table, part));
  const add = (what: object, clause: Clause): number => found.push({ key: JSON.stringify(what), clause });
  for (const [name, range] of Object.entries(ranges)) add({ name, range }, rangeTest(table, name, range));
  for (const [name, wanted] of Object.entries(values)) add({ name, wanted }, valuesTest(table, name, wanted));
  if (polygon)
    add({ polygon }, { kind: 'and', parts: [whole(boundingBoxOf(polygon)), polygonTest(table, polygon)] });
  if (groups) add({ groups }, groupsTest(table, groups));
  if (rows) add({ rows }, { kind: 'rows', mask: maskOfRows(rows, table.length) });
  if (or) add({ or }, { kind: 'or', parts: or.map(whole) });
  if (not) add({ not }, { kind: 'not', part: whole(not) });
  return found;
}

/** The columns that it reads, with `undefined` for row numbers. */
export function columnsOf(clause: Clause): (Numbers | undefined)[] {
  if ('parts' in clause) return clause.parts.flatMap(columnsOf);
  if (clause.kind === 'not') return columnsOf(clause.part);
  if (clause.kind === 'polygon') return [clause.x, clause.y];
  return [clause.kind === 'rows' ? undefined : clause.column];
}

/** A clause's verdict on each of `length` things, from the verdicts of its tests. */
export function judge(clause: Clause, length: number, judgeTest: (test: Test) => Uint8Array): Uint8Array {
  if (clause.kind === 'not') {
    const verdicts = judge(clause.part, length, judgeTest);
    for (let i = 0; i < length; i++) verdicts[i] = ALL - verdicts[i];
    return verdicts;
  }
  if (!('parts' in clause)) return judgeTest(clause);
  const [first, ...others] = clause.parts;
  const isAnd = clause.kind === 'and';
  if (!first) return new Uint8Array(length).fill(isAnd ? ALL : NONE);
  const verdicts = judge(first, length, judgeTest);
  for (const part of others) (isAnd ? keepLowest : keepHighest)(verdicts, judge(part, length, judgeTest));
  return verdicts;
}

function keepLowest(verdicts: Uint8Array, others: Uint8Array): void {
  for (let i = 0; i < verdicts.length; i++) verdicts[i] = Math.min(verdicts[i], others[i]);
}

function keepHighest(verdicts: Uint8Array, others: Uint8Array): void {
  for (let i = 0; i < verdicts.length; i++) verdicts[i] = Math.max(verdicts[i], others[i]);
}

/** Rows that lie far apart miss the cache. A loop that only reads them waits for many at once. */
export function gatherInto(target: Float64Array, values: Floats, rows: Uint32Array): Float64Array {
  for (let i = 0; i < rows.length; i++) target[i] = values[rows[i]];
  return target;
}

/** The most rows that `rowsMeeting` takes. */
export const MAX_TESTED = 4096;

/** Consecutive rows, a batch at a time. Each lasts only until the next is asked for. */
export function* rowsFrom(start: number, end: number): Generator<Uint32Array> {
  const batch = new Uint32Array(MAX_TESTED);
  for (let first = start; first < end; first += MAX_TESTED) {
    for (let i = 0; i < MAX_TESTED; i++) batch[i] = first + i;
    yield batch.subarray(0, Math.min(MAX_TESTED, end - first));
  }
}

const xs = new Float64Array(MAX_TESTED);
const ys = new Float64Array(MAX_TESTED);

/** Those of some rows that meet a clause, in their order. */
export function rowsMeeting(clause: Clause, rows: Uint32Array): Uint32Array {
  if (clause.kind === 'and') return clause.parts.reduce((left, part) => rowsMeeting(part, left), rows);
  const verdicts = judge(clause, rows.length, (test) => judgeRows(test, rows));
  const kept = new Uint32Array(rows.length);
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    kept[count] = rows[i];
    count += verdicts[i] >> 1;
  }
  return kept.subarray(0, count);
}

function judgeRows(test: Test, rows: Uint32Array): Uint8Array {
  const { length } = rows;
  const verdicts = new Uint8Array(length);
  if (test.kind === 'rows') {
    for (let i = 0; i < length; i++) verdicts[i] = ALL * ((test.mask[rows[i] >>> 5] >>> rows[i]) & 1);
  } else if (test.kind === 'polygon') {
    gatherInto(xs, test.x.values, rows);
    gatherInto(ys, test.y.values, rows);
    for (let i = 0; i < length; i++) verdicts[i] = ALL * +slabsHold(test.slabs, xs[i], ys[i]);
  } else if (test.kind === 'range') {
    const { low, high } = test;
    gatherInto(xs, test.column.values, rows);
    for (let i = 0; i < length; i++) verdicts[i] = ALL * (+(xs[i] >= low) & +(xs[i] <= high));
  } else {
    const { values, missing } = test;
    gatherInto(xs, test.column.values, rows);
    for (let i = 0; i < length; i++)
      verdicts[i] = ALL * +(xs[i] === xs[i] ? values[lastAtOrBelow(values, xs[i])] === xs[i] : missing);
  }
  return verdicts;
}

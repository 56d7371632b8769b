import { subset } from '../../core/table/computed.js';
import type { Table } from '../../core/table/table.js';
import { scramble } from '../../core/util.js';
import type { HostContext } from '../host.js';
import { onRows, type Rows } from './rows.js';
import { inView } from '../view-coverage.js';

interface Step {
  op: string;
  x?: string;
  y?: string;
  maxRows: number;
  seed: number;
}

/** Each row draws a number that no view changes, and the lowest are kept. So zooming in never loses a row that showed. */
async function decimate(rows: Rows, step: Step, { view }: HostContext): Promise<Table> {
  rows.check(step.x, step.y);
  const { maxRows } = step;
  const shown = await rows.where(...inView(step, view)).numbers();
  const salt = scramble(step.seed ^ 0x9e3779b9);
  const lotOf = (row: number): number => scramble(scramble(row) ^ salt);
  let candidates = shown;
  // Only a little more than is wanted need be sorted.
  for (let share = (1.1 * maxRows + 100) / shown.length; share < 1; share *= 2) {
    const found: number[] = [];
    await rows.loop(shown.length, (from, to) => {
      for (let i = from; i < to; i++) if (lotOf(shown[i]) < share * 2 ** 32) found.push(shown[i]);
    });
    if (found.length < maxRows) continue;
    candidates = Uint32Array.from(found);
    break;
  }
  const firstLeftOut = candidates.map(lotOf).sort()[maxRows] ?? Infinity;
  return subset(
    rows.table,
    candidates.filter((row) => lotOf(row) < firstLeftOut),
  );
}

export const run = onRows(decimate);

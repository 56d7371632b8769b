import { NullableColumn, subset, withColumns } from '../../core/table/computed.js';
import type { Table } from '../../core/table/table.js';
import { onRows, type Rows } from './rows.js';

interface Step {
  op: string;
  x: string;
  where: 'pre' | 'mid' | 'post';
  by?: string;
}

/** The rows, and between each two of a series the corners of a step. All columns but x are repeated. */
async function stairs(rows: Rows, { x: name, where, by }: Step): Promise<Table> {
  const x = rows.values(name);
  const groups = (await rows.groups(by)).map((group) => group.rows).filter(({ length }) => length > 0);
  const lengthOf = ({ length }: Uint32Array): number => 2 * length - Number(where !== 'mid');
  const sources = new Uint32Array(groups.reduce((total, own) => total + lengthOf(own), 0));
  const places = new Float64Array(sources.length);
  let next = 0;
  for (const own of groups) {
    const [start, last] = [next, own.length - 1];
    await rows.loop(lengthOf(own), (from, to) => {
      for (let k = from; k < to; k++) {
        const [earlier, later] = [k >> 1, (k + 1) >> 1];
        sources[start + k] = own[where === 'pre' ? later : earlier];
        const [left, right] = [x[own[Math.max(later - 1, 0)]], x[own[Math.min(later, last)]]];
        places[start + k] =
          where === 'mid' ? left + (right - left) / 2 : x[own[where === 'pre' ? earlier : later]];
      }
    });
    next += lengthOf(own);
  }
  return withColumns(subset(rows.table, sources), {
    [rows.table.resolve(name) ?? name]: new NullableColumn(places, rows.column(name)),
  });
}

export const run = onRows(stairs);

// Paths that a user brings for a graph's edges.
import { PlainColumn } from '../../core/table/computed.js';
import { derive } from '../../core/derived.js';
import type { Floats } from '../../core/table/numbers.js';
import type { Table } from '../../core/table/table.js';
import { PixelfoldError } from '../../core/errors.js';
import { Runs, startsOf, type Paths } from './paths.js';

/** The edge of each vertex, or -1 for a gap. Without `named`, the paths between gaps are the edges in order. */
function ownersOf(op: string, x: Floats, y: Floats, named: Floats | undefined, count: number): Int32Array {
  const isGap = (row: number): boolean => !Number.isFinite(x[row] - y[row]);
  let last = -1;
  const owners = new Int32Array(x.length).map((_, row) => {
    if (isGap(row)) return -1;
    if (!named) return isGap(row - 1) ? ++last : last;
    if (Number.isInteger(named[row]) && named[row] >= 0 && named[row] < count) return named[row];
    throw new PixelfoldError(
      'invalid-input',
      `${op}: in row ${row}, "edge" is ${Number.isNaN(named[row]) ? 'missing' : named[row]}, which is not the number of one of the ${count} edges.`,
    );
  });
  if (named || last + 1 === count) return owners;
  throw new PixelfoldError(
    'invalid-input',
    `${op}: there are ${last + 1} paths for ${count} edges. Put a gap between paths, or add a column "edge".`,
  );
}

export function suppliedPaths(op: string, table: Table, edgeCount: number): Paths {
  const given = ['x', 'y', ...(table.resolve('edge') ? ['edge'] : [])].map((name) => table.numbers(name, op));
  return derive(given, `paths ${edgeCount}`, () => {
    const [x, y, named] = given.map(({ values }) => values);
    const owners = ownersOf(op, x, y, named, edgeCount);
    const lengths = new Uint32Array(edgeCount);
    for (const edge of owners) if (edge >= 0) lengths[edge]++;
    const runs = new Runs(startsOf(edgeCount, (edge) => lengths[edge] + 1));
    const [sortedX, sortedY] = [x, y].map((values) => {
      const [sorted, next] = [new Float64Array(runs.edges.length).fill(NaN), runs.starts.slice()];
      owners.forEach((edge, row) => edge >= 0 && (sorted[next[edge]++] = values[row]));
      return new PlainColumn(sorted);
    });
    return { x: sortedX, y: sortedY, runs };
  });
}

// A vertex with a gap on both sides starts no segment and ends none. Given twice, it is a segment without length.
import { derive } from '../../../core/derived.js';
import { Numbers } from '../../../core/table/numbers.js';
import { gather, RowMap } from '../../../core/table/row-map.js';
import type { Path } from '../glyph.js';

export type Vertices = Pick<Path, 'x' | 'y' | 'rows'> & { starts?: Uint32Array };

/** `y` may have several values for each vertex, as an area's has. */
export function withIsolatedDoubled<V extends Vertices>(vertices: V): V {
  const { x, y, rows, starts } = vertices;
  const doubled = derive([x, y], 'isolated', (): Partial<Vertices> => {
    const stride = y.length / x.length;
    const isolated = isolatedIn(x.values, y.values, stride);
    if (isolated.length === 0) return {};
    const order = new Uint32Array(x.length + isolated.length).map((_, i) =>
      i < x.length ? i : isolated[i - x.length],
    );
    order.sort();
    let passed = 0;
    return {
      x: new Numbers(gather(x.values, order)),
      y: new Numbers(gather(y.values, order, stride)),
      rows: new RowMap(rows ? order.map((vertex) => rows.values[vertex]) : order),
      starts: starts?.map((start) => {
        while (isolated[passed] < start) passed++;
        return start + passed;
      }),
    };
  });
  return { ...vertices, ...doubled };
}

function isolatedIn(x: ArrayLike<number>, y: ArrayLike<number>, stride: number): number[] {
  const found: number[] = [];
  // How many vertices have come since the last gap.
  let run = 0;
  for (let i = 0; i < x.length; i++) {
    const first = y[i * stride];
    const last = y[i * stride + stride - 1];
    if (x[i] - x[i] + (first - first) + (last - last) === 0) {
      run++;
      continue;
    }
    if (run === 1) found.push(i - 1);
    run = 0;
  }
  if (run === 1) found.push(x.length - 1);
  return found;
}

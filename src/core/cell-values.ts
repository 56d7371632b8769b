import { ArrayColumn } from './table/array-column.js';
import type { Column } from './table/column.js';
import { derive } from './derived.js';
import type { HostGrid } from './input.js';

/** The grid's values as floats, with NaN for no data. */
export function cellValues({ data, noData }: Pick<HostGrid, 'data' | 'noData'>): Column {
  return derive([data], `cells ${noData}`, () => {
    if (noData === undefined) return new ArrayColumn(data);
    // A float32 array holds its no-data value rounded.
    const empty = data instanceof Float32Array ? Math.fround(noData) : noData;
    return new ArrayColumn(
      new Float64Array(data.length).map((_, i) => (Number(data[i]) === empty ? NaN : Number(data[i] ?? NaN))),
    );
  });
}

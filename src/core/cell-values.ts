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

/** Like `cellValues`, for steps that draw the cells. A cell of counts is empty if all of its layers are 0. */
export function drawnValues(grid: Pick<HostGrid, 'data' | 'noData' | 'depth'>): Column {
  const { data, noData, depth } = grid;
  if (!(data instanceof Uint32Array) || noData !== undefined) return cellValues(grid);
  return derive([data], `drawn ${depth}`, () => {
    const values = new Float64Array(data);
    for (let first = 0; first < values.length; first += depth) {
      let layer = 0;
      while (layer < depth && values[first + layer] === 0) layer++;
      if (layer === depth) values.fill(NaN, first, first + depth);
    }
    return new ArrayColumn(values);
  });
}

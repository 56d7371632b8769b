// Columns that hold a list in each row, whether as Arrow lists or as arrays.
import type { Vector } from 'apache-arrow';
import { ArrayColumn } from './array-column.js';
import { ArrowColumn } from './arrow-column.js';
import { TypeId } from './arrow-floats.js';
import type { Column } from './column.js';
import { derive } from '../derived.js';
import { isArrayLike } from '../util.js';

/** Row i holds `items` from `starts[i]` up to `ends[i]`. A missing list is empty. */
export interface Lists<Items = Column> {
  starts: Uint32Array;
  ends: Uint32Array;
  items: Items;
}

/** Undefined if the column does not hold lists. */
export function listsOf(column: Column): Lists | undefined {
  if (column.type !== 'other') return undefined;
  return derive([column], 'lists', () => {
    if (!(column instanceof ArrowColumn)) return unnestArrays(column);
    const lists = unnest(column.vector);
    return lists && { ...lists, items: new ArrowColumn(lists.items) };
  });
}

function unnestArrays(column: Column): Lists | undefined {
  const starts = new Uint32Array(column.length);
  const ends = new Uint32Array(column.length);
  const items: unknown[] = [];
  for (let row = 0; row < column.length; row++) {
    const list = column.at(row) ?? [];
    if (!isArrayLike(list)) return undefined;
    starts[row] = items.length;
    for (let i = 0; i < list.length; i++) items.push(list[i]);
    ends[row] = items.length;
  }
  return { starts, ends, items: new ArrayColumn(items) };
}

export function unnest(vector: Vector): Lists<Vector> | undefined {
  const typeId: number = vector.type.typeId;
  if (typeId !== TypeId.List && typeId !== TypeId.LargeList && typeId !== TypeId.FixedSizeList)
    return undefined;
  const starts = new Uint32Array(vector.length);
  const ends = new Uint32Array(vector.length);
  let row = 0;
  let itemsBefore = 0;
  for (const data of vector.data) {
    const offset = (i: number): number =>
      itemsBefore + (typeId === TypeId.FixedSizeList ? i * data.stride : Number(data.valueOffsets[i]));
    for (let i = 0; i < data.length; i++, row++) {
      starts[row] = offset(i);
      ends[row] = data.getValid(i) ? offset(i + 1) : starts[row];
    }
    itemsBefore += data.children[0].length;
  }
  return { starts, ends, items: vector.getChildAt(0) as Vector };
}

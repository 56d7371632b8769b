import type { CheckedSelection, Interval } from '../../core/selection.js';
import type { RowGroupInfo } from './files.js';

/** False only if a row group's statistics or its partition show that none of its rows is selected. */
export function mayHold(
  group: Pick<RowGroupInfo, 'start' | 'length' | 'rangeOf' | 'partitionValue'>,
  { ranges = {}, values = {}, polygon, rows, and = [], or }: CheckedSelection,
): boolean {
  const meets = (name: string, [low, high]: Interval): boolean => {
    const [min, max] = group.rangeOf(name) ?? [-Infinity, Infinity];
    return min <= max && max >= (low ?? -Infinity) && min <= (high ?? Infinity);
  };
  const mayBe = (name: string, value: unknown): boolean => {
    if (typeof value === 'number') return meets(name, [value, value]);
    const only = group.partitionValue?.(name);
    if (only === undefined) return true;
    // Values of different types, such as a time and its text, may still be equal.
    return only === value || (only !== null && value !== null && typeof only !== typeof value);
  };
  const box = (axis: number): Interval => {
    const all = Float64Array.from(polygon?.points ?? [], (point) => point[axis]).sort();
    return [all[0], all[all.length - 1]];
  };
  return (
    Object.entries(ranges).every(([name, range]) => meets(name, range)) &&
    Object.entries(values).every(([name, wanted]) => wanted.some((value) => mayBe(name, value))) &&
    (!polygon || (meets(polygon.x, box(0)) && meets(polygon.y, box(1)))) &&
    (rows?.some((row) => row >= group.start && row < group.start + group.length) ?? true) &&
    and.every((each) => mayHold(group, each)) &&
    (or?.some((each) => mayHold(group, each)) ?? true)
  );
}

/** The same selection for a table that holds `length` of the rows, from row `start` on. */
export function selectionOfRows(
  selection: CheckedSelection,
  start: number,
  length: number,
): CheckedSelection {
  const { rows, and, or, not } = selection;
  const within = (each: CheckedSelection): CheckedSelection => selectionOfRows(each, start, length);
  return {
    ...selection,
    rows: rows?.map((row) => row - start).filter((row) => row >= 0 && row < length),
    and: and?.map(within),
    or: or?.map(within),
    not: not && within(not),
  };
}

import type { CheckedSelection, Interval } from '../../core/selection.js';
import type { RowGroupInfo } from './files.js';

/** False only if a part's statistics show that none of its rows is selected. */
export function mayHold(
  place: RowGroupInfo,
  { ranges = {}, values = {}, polygon, rows, and = [], or }: CheckedSelection,
): boolean {
  const meets = (name: string, [low, high]: Interval): boolean => {
    const [min, max] = place.rangeOf(name) ?? [-Infinity, Infinity];
    return min <= max && max >= (low ?? -Infinity) && min <= (high ?? Infinity);
  };
  const box = (axis: number): Interval => {
    const all = Float64Array.from(polygon?.points ?? [], (point) => point[axis]).sort();
    return [all[0], all[all.length - 1]];
  };
  return (
    Object.entries(ranges).every(([name, range]) => meets(name, range)) &&
    Object.entries(values).every(([name, wanted]) =>
      wanted.some((value) => typeof value !== 'number' || meets(name, [value, value])),
    ) &&
    (!polygon || (meets(polygon.x, box(0)) && meets(polygon.y, box(1)))) &&
    (rows?.some((row) => row >= place.start && row < place.start + place.length) ?? true) &&
    and.every((part) => mayHold(place, part)) &&
    (or?.some((part) => mayHold(place, part)) ?? true)
  );
}

/** The same selection for a table that holds `length` of the rows, from row `start` on. */
export function inPart(selection: CheckedSelection, start: number, length: number): CheckedSelection {
  const { rows, and, or, not } = selection;
  const within = (part: CheckedSelection): CheckedSelection => inPart(part, start, length);
  return {
    ...selection,
    rows: rows?.map((row) => row - start).filter((row) => row >= 0 && row < length),
    and: and?.map(within),
    or: or?.map(within),
    not: not && within(not),
  };
}

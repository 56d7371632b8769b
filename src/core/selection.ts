// A selection of rows as plain JSON. It is also the options of the `filter` step.
import type { Category } from './table/categories.js';
import { isArrayLike, isRecord } from './util.js';
import { boundToNumber, column, fromJson, integer, list, recordOf, type Bound } from './options/types.js';
import { checkOptions, optional, required, type OptionType } from './options/schema.js';
import { checkGrouping, groupingSchema, type Grouping } from './grouping.js';

/** A row is selected if it meets every condition that is given. */
export interface Selection {
  /** By column, both ends included. `null` leaves an end open. */
  ranges?: Record<string, readonly (Bound | null)[]>;
  /** By column, the values that it may have. `null` stands for a missing one. */
  values?: Record<string, readonly (Category | Date)[]>;
  polygon?: { x: string; y: string; points: readonly (readonly Bound[])[] };
  /** The layers of a `by` with this column and grouping. */
  groups?: { column: string; values: readonly (Category | Date)[] } & Grouping;
  rows?: ArrayLike<number>;
  and?: readonly Selection[];
  or?: readonly Selection[];
  not?: Selection;
}

export type Interval = [low: number | null, high: number | null];
export type Point = [x: number, y: number];

/** With times as numbers, so that it survives JSON unchanged. */
export interface CheckedSelection extends Selection {
  ranges?: Record<string, Interval>;
  values?: Record<string, Category[]>;
  polygon?: { x: string; y: string; points: Point[] };
  groups?: { column: string; values: Category[] } & Grouping;
  rows?: number[];
  and?: CheckedSelection[];
  or?: CheckedSelection[];
  not?: CheckedSelection;
  /**
   * Set on a link's selection. A filter joins up the rows that it keeps, as lines in the filtered table would. This
   * leaves lines as they run, and keeps the segments whose two ends are selected.
   */
  breaksLines?: boolean;
}

/** Deep enough for any series of gestures, and shallow enough for the stack. */
const MAX_DEPTH = 200;

const json = <T, C>(check: OptionType<T, C>['check']): OptionType<T, C> => ({ check, fromText: fromJson });

export const coordinate = json<Bound, number>((value, path) => {
  const number = boundToNumber(value);
  return Number.isFinite(number) ? number : path.expected('a finite number or a time', value);
});

const interval = json<readonly (Bound | null)[], Interval>((value, path) => {
  if (!isArrayLike(value) || value.length !== 2) return path.expected('[low, high]', value);
  const endAt = (i: number, infinity: number): number | null =>
    (value[i] ?? infinity) === infinity ? null : coordinate.check(value[i], path.at(i));
  const low = endAt(0, -Infinity);
  const high = endAt(1, Infinity);
  return low !== null && high !== null && low > high ? [high, low] : [low, high];
});

const category = json<Category | Date, Category>((value, path) => {
  if (value === null || value === undefined || value !== value) return null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  return coordinate.check(value, path);
});

const categories = json<readonly (Category | Date)[], Category[]>((value, path) =>
  list(category, 0).check(isArrayLike(value) ? value : [value], path),
);

export const point = json<readonly Bound[], Point>((value, path) =>
  isArrayLike(value) && value.length === 2
    ? (list(coordinate).check(value, path) as Point)
    : path.expected('[x, y]', value),
);

type Condition<Name extends keyof Selection> = OptionType<
  NonNullable<Selection[Name]>,
  NonNullable<CheckedSelection[Name]>
>;

const polygon: Condition<'polygon'> = json((value, path) =>
  checkOptions({ x: required(column), y: required(column), points: required(list(point, 3)) }, value, path),
);

const anything = json<unknown, unknown>((value) => value);

const groups: Condition<'groups'> = json((value, path) => {
  if (!isRecord(value)) return path.expected('an object', value);
  const { values, ...grouping } = value;
  // A whole `by` may be spread into it. Its type and its reduction have no bearing on the rows.
  const {
    column: name,
    bins,
    modulo,
    offset,
  } = checkOptions(
    { column: required(column), reduction: optional(anything), ...groupingSchema },
    { ...grouping, type: undefined },
    path,
  );
  checkGrouping({ bins, modulo, offset }, path);
  return { column: name, bins, modulo, offset, values: list(category, 0).check(values, path.at('values')) };
});

let depth = 0;

export const selection: OptionType<Selection, CheckedSelection> = json((value, path) => {
  try {
    if (++depth > MAX_DEPTH) path.fail(`is nested more than ${MAX_DEPTH} deep.`);
    return checkOptions(selectionSchema, value, path);
  } finally {
    depth--;
  }
});

export const selectionSchema = {
  /**
   * By column, `[low, high]`, both inclusive. `null` leaves an end open, and times may be Dates or ISO
   * text.
   */
  ranges: optional(recordOf(interval, 'column')),
  /** By column, the values to keep. `null` stands for a missing one, which no other condition matches. */
  values: optional(recordOf(categories, 'column')),
  /**
   * The rows whose columns `x` and `y` lie inside `points`, by the even-odd rule in float64. Of two
   * polygons that share an edge, one has its points.
   */
  polygon: optional(polygon),
  /** The rows in some layers, `values`, of a `by` with that `column` and grouping. */
  groups: optional(groups),
  /** The rows with these numbers. */
  rows: optional(list(integer(0), 0) as Condition<'rows'>),
  /** By other selections. */
  and: optional(list(selection, 0)),
  or: optional(list(selection, 0)),
  not: optional(selection),
};

/** A selection and all that are nested in it. */
export function flattenSelection(whole: CheckedSelection): CheckedSelection[] {
  const { and = [], or = [], not } = whole;
  return [whole, ...[...and, ...or, ...(not ? [not] : [])].flatMap(flattenSelection)];
}

export function columnsOfSelection(whole: CheckedSelection): string[] {
  const names = flattenSelection(whole).flatMap(({ ranges, values, polygon, groups }) => [
    ...Object.keys({ ...ranges, ...values }),
    ...(polygon ? [polygon.x, polygon.y] : []),
    ...(groups ? [groups.column] : []),
  ]);
  return [...new Set(names)];
}

export const SELECT_MODES = ['replace', 'union', 'intersect', 'invert'] as const;
export type SelectMode = (typeof SELECT_MODES)[number];

/** `invert` takes the new rows away from the old ones, which are all rows if nothing was selected. */
export function combineSelections(
  old: CheckedSelection | undefined,
  added: CheckedSelection,
  mode: SelectMode,
): CheckedSelection {
  const next = mode === 'invert' ? { not: added } : added;
  if (!old || mode === 'replace') return next;
  const joint = mode === 'union' ? 'or' : 'and';
  const parts = Object.keys(old).length === 1 ? old[joint] : undefined;
  return { [joint]: [...(parts ?? [old]), next] };
}

/** Whether a selection of one column's ranges and values keeps a value. It takes any other condition as met. */
export function keepsValue(whole: CheckedSelection, name: string, value: Category): boolean {
  const { ranges, values, and = [], or, not } = whole;
  const keeps = (part: CheckedSelection): boolean => keepsValue(part, name, value);
  const [low, high] = ranges?.[name] ?? [];
  return (
    (low === undefined ||
      (value !== null && Number(value) >= (low ?? -Infinity) && Number(value) <= (high ?? Infinity))) &&
    (values?.[name]?.some((each) => String(each) === String(value)) ?? true) &&
    and.every(keeps) &&
    (or?.some(keeps) ?? true) &&
    !(not && keeps(not))
  );
}

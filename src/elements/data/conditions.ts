// A link's selection, as conditions that must all hold. Each remembers the plot that it was made in.
import type { Table } from '../../core/table/table.js';
import {
  columnsOfSelection,
  combineSelections,
  flattenSelection,
  type CheckedSelection,
  type SelectMode,
} from '../../core/selection.js';

export interface Condition {
  selection: CheckedSelection;
  /** The plot of the gesture, and the data that row numbers refer to. A program's conditions have neither. */
  source?: object;
  rowsOf?: object;
}

/** Who makes a gesture: a plot, with the columns along its axes and its data. */
export interface Author {
  source: object;
  columns: string[];
  rowsOf: object;
}

function split({ ranges = {}, values = {}, and = [], ...others }: CheckedSelection): CheckedSelection[] {
  return [
    ...Object.entries(ranges).map(([name, range]) => ({ ranges: { [name]: range } })),
    ...Object.entries(values).map(([name, wanted]) => ({ values: { [name]: wanted } })),
    ...Object.entries(others).map(([key, part]) => ({ [key]: part })),
    ...and.flatMap(split),
  ];
}

/** One selection, as flat as it can be. */
export function merge(conditions: Condition[]): CheckedSelection | undefined {
  if (conditions.length === 0) return undefined;
  const whole: Record<string, object> = {};
  const clashing = conditions
    .flatMap(({ selection }) => split(selection))
    .filter((part) => {
      const [[key, value]] = Object.entries(part);
      const isByColumn = key === 'ranges' || key === 'values';
      if (whole[key] && (!isByColumn || Object.hasOwn(whole[key], Object.keys(value)[0]))) return true;
      whole[key] = isByColumn ? { ...whole[key], ...value } : value;
      return false;
    });
  return clashing.length > 0 ? { ...whole, and: clashing } : whole;
}

/** A plot may change what it made, and what a program has asked of its columns. */
export function belongsTo({ selection, source }: Condition, author: Author): boolean {
  if (source) return source === author.source;
  const columns = columnsOfSelection(selection);
  return columns.length > 0 && columns.every((name) => author.columns.includes(name));
}

export function withGesture(
  old: Condition[],
  author: Author,
  made: CheckedSelection | undefined,
): Condition[] {
  const others = old.filter((condition) => !belongsTo(condition, author));
  return made ? [...others, { selection: made, source: author.source, rowsOf: author.rowsOf }] : others;
}

export function withSelection(old: Condition[], given: CheckedSelection, mode: SelectMode): Condition[] {
  const keepsOld = mode === 'intersect' || mode === 'invert';
  const added = combineSelections(keepsOld ? undefined : merge(old), given, mode);
  return [...(keepsOld ? old : []), ...split(added).map((selection) => ({ selection }))];
}

export const hasColumn = (table: Table, name: string): boolean => table.resolve(name) !== undefined;

/** A condition filters the tables that have its columns. Row numbers mean something only in their own data. */
export function appliesTo(
  { selection, rowsOf }: Condition,
  table: Table,
  isSameData: (data: object) => boolean,
): boolean {
  const hasRows = flattenSelection(selection).some(({ rows }) => rows);
  if (hasRows && rowsOf && !isSameData(rowsOf)) return false;
  return columnsOfSelection(selection).every((name) => hasColumn(table, name));
}

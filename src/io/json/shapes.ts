// Tells pandas' layouts of a table from other JSON.
import { isRecord } from '../../core/util.js';

/** By column and then by row, or the other way round. */
export type Keyed = Record<string, Record<string, unknown>>;

/** A Series has a `name` in place of `columns`. */
export interface Split {
  columns?: unknown[];
  name?: unknown;
  index?: unknown[];
  data: unknown[];
}

function isSplit({ columns, index, data, ...rest }: Record<string, unknown>): boolean {
  if (!Array.isArray(data) || !(index === undefined || Array.isArray(index))) return false;
  if (columns === undefined) return index !== undefined && 'name' in rest && !Array.isArray(rest.name);
  return Array.isArray(columns) && data.every(Array.isArray) && !Object.values(rest).some(Array.isArray);
}

/** The tables of a mesh or a graph are objects too, but of arrays. */
function isKeyed(members: unknown[]): boolean {
  if (members.length === 0 || !members.every(isRecord)) return false;
  return members.some((own) => '0' in own || Object.values(own).some((cell) => !(cell instanceof Object)));
}

export function orientOf(value: unknown): 'values' | 'split' | 'keyed' | undefined {
  if (Array.isArray(value)) return value.length > 0 && value.every(Array.isArray) ? 'values' : undefined;
  if (!isRecord(value)) return undefined;
  if (isSplit(value)) return 'split';
  return isKeyed(Object.values(value)) ? 'keyed' : undefined;
}

/** Arrays of numbers alone are a grid. */
export function isOrientedTable(value: unknown): boolean {
  const orient = orientOf(value);
  if (orient !== 'values') return orient !== undefined;
  return (value as unknown[][]).some((row) => row.some((cell) => typeof cell === 'string'));
}

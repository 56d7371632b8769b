import { isRecord } from '../core/util.js';

const inKeyOrder = (_: string, value: unknown): unknown =>
  isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

/** Equal for values that are saved alike, such as a Date and its ISO text. Undefined if there is no JSON. */
export function keyOf(value: unknown): string | undefined {
  try {
    return JSON.stringify(value, typeof value === 'object' ? inKeyOrder : undefined);
  } catch {
    return undefined;
  }
}

export const same = (a: unknown, b: unknown): boolean => a === b || keyOf(a) === keyOf(b);

export const toJson = (value: unknown): unknown => JSON.parse(JSON.stringify(value));

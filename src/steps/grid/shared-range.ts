import type { Range } from '../../core/options/types.js';
import { memberNamed } from './members.js';

/** The options of `normalize` that say where a grid's range comes from. */
export interface RangeOptions {
  op: string;
  span?: Range;
  spans?: Record<string, Range>;
  by: string | string[][];
}

/** The span that a grid was given, if any, and the grids whose values together make its range otherwise. */
export function sharedRange<T extends { name: string }>(
  { op, span, spans = {}, by }: RangeOptions,
  own: T,
  members: T[],
): { span?: Range; peers: T[] } {
  const groups = Array.isArray(by) ? by : [];
  for (const name of [...Object.keys(spans), ...groups.flat()]) memberNamed(op, members, name);
  const names = groups.find((group) => group.includes(own.name)) ?? [own.name];
  return {
    span: Object.hasOwn(spans, own.name) ? spans[own.name] : span,
    peers: by === 'all' ? members : members.filter(({ name }) => names.includes(name)),
  };
}

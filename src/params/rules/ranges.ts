import { isArrayLike } from '../../data/util.js';
import type { Rules } from './rules.js';

/** Two values of one type, in order. */
export function rangeRules<T extends number | Date>(end: Rules<T>): Rules<readonly T[]> {
  return {
    settings: end.settings,
    read(value, place, settings) {
      if (!isArrayLike(value) || value.length !== 2) return place.expected('a pair [from, to]', value);
      const ends = Array.from(value, (each, i) => end.read(each, place.at(i), settings));
      return ends[0] <= ends[1] ? ends : place.expected('in order, the lower end first', value);
    },
    check: (ends, place, settings) => ends.forEach((each, i) => end.check?.(each, place.at(i), settings)),
    fit: (ends, settings) => Object.freeze(ends.map((each) => end.fit?.(each, settings) ?? each)),
    jsonSchema: (settings) => ({ type: 'array', items: end.jsonSchema(settings), minItems: 2, maxItems: 2 }),
  };
}

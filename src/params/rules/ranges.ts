import { isArrayLike } from '../../core/util.js';
import type { Rules } from './rules.js';

/** Two values of one type, in order. */
export function rangeRules<T extends number | Date>(end: Rules<T>): Rules<readonly T[]> {
  return {
    settings: end.settings,
    read(value, path, settings) {
      if (!isArrayLike(value) || value.length !== 2) return path.expected('a pair [from, to]', value);
      const ends = Array.from(value, (each, i) => end.read(each, path.at(i), settings));
      return ends[0] <= ends[1] ? ends : path.expected('in order, the lower end first', value);
    },
    check: (ends, path, settings) => ends.forEach((each, i) => end.check?.(each, path.at(i), settings)),
    fit: (ends, settings) => Object.freeze(ends.map((each) => end.fit?.(each, settings) ?? each)),
    jsonSchema: (settings) => ({ type: 'array', items: end.jsonSchema(settings), minItems: 2, maxItems: 2 }),
  };
}

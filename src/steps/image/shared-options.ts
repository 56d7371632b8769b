// The options that several steps on pixels have.
import { defaulted, optional } from '../../core/options/schema.js';
import { choice, range } from '../../core/options/types.js';

export const MAX_SPREAD = 32;

export const span: typeof range = {
  ...range,
  check(value, path) {
    const [low, high] = range.check(value, path);
    return low < high ? [low, high] : path.expected('[low, high] with low below high', value);
  },
};

export const spreading = {
  /** What it grows into. */
  shape: defaulted(choice('circle', 'square'), 'circle'),
  /**
   * Grids take `add` (the default), `max`, `min` or `source`; row indexes `source` (the default), `max` or
   * `min`; images `over` (the default), `add`, `saturate` or `source`.
   */
  how: optional(choice('add', 'max', 'min', 'source', 'over', 'saturate')),
};

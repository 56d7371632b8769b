// Every reduction's rules. Other code asks this table, and does not compare names. `where`, `by` and `summary` are
// not in it, since they keep no state of their own: they wrap the reductions that are.
import { optional, required, type Schema } from '../../core/options/schema.js';
import { boolean, column, integer } from '../../core/options/types.js';
import type { Measure } from './measure.js';

export interface ReductionDefinition {
  options: Schema;
  /** For a selector, the option `n` and a `where` around it override `n` and `gives`. */
  measure: Measure;
  /**
   * How a result relates to its column. A `value` lies on the column's own scale, so that the mean of times is a
   * time. An `amount` only has the column's unit, as a sum or a distance does.
   */
  unit: 'value' | 'amount' | 'none';
  /**
   * For an antialiased line, whose samples cover only part of a pixel. Values are `weighted` by that coverage, or the
   * line is `refused`, or another measure reduces the coverage itself.
   */
  antialiased: 'weighted' | 'refused' | Measure;
}

const MAX_N = 256;

const OF_ROWS = { column: optional(column) };
const OF_COLUMN = { column: required(column) };
const ADDING = { selfIntersect: optional(boolean) };
const WITH_N = { ...OF_COLUMN, n: required(integer(1, MAX_N)) };

const SUM = { kind: 'sums', squares: false, divides: false, root: false } as const;
const FIRST = { kind: 'select', byRow: true, highest: false, n: 1, gives: 'value' } as const;
const LAST = { ...FIRST, highest: true } as const;
const MIN = { ...FIRST, byRow: false } as const;
const MAX = { ...MIN, highest: true } as const;

const SELECTOR = { unit: 'value', antialiased: 'weighted' } as const;

/** In the order in which controls and error messages list them. */
export const REDUCTIONS = {
  count: {
    options: { ...OF_ROWS, ...ADDING },
    measure: { kind: 'count', once: false },
    unit: 'none',
    antialiased: SUM,
  },
  any: {
    options: OF_ROWS,
    measure: { kind: 'count', once: true },
    unit: 'none',
    antialiased: MAX,
  },
  sum: {
    options: { ...OF_COLUMN, ...ADDING },
    measure: SUM,
    unit: 'amount',
    antialiased: 'weighted',
  },
  mean: {
    options: { ...OF_COLUMN, ...ADDING },
    measure: { kind: 'sums', squares: false, divides: true, root: false },
    unit: 'value',
    antialiased: 'weighted',
  },
  variance: {
    options: OF_COLUMN,
    measure: { kind: 'sums', squares: true, divides: true, root: false },
    unit: 'none',
    antialiased: 'refused',
  },
  std: {
    options: OF_COLUMN,
    measure: { kind: 'sums', squares: true, divides: true, root: true },
    unit: 'amount',
    antialiased: 'refused',
  },
  first: { ...SELECTOR, options: OF_COLUMN, measure: FIRST },
  last: { ...SELECTOR, options: OF_COLUMN, measure: LAST },
  min: { ...SELECTOR, options: OF_COLUMN, measure: MIN },
  max: { ...SELECTOR, options: OF_COLUMN, measure: MAX },
  firstN: { ...SELECTOR, options: WITH_N, measure: FIRST },
  lastN: { ...SELECTOR, options: WITH_N, measure: LAST },
  minN: { ...SELECTOR, options: WITH_N, measure: MIN },
  maxN: { ...SELECTOR, options: WITH_N, measure: MAX },
} as const satisfies Record<string, ReductionDefinition>;

type Definitions = typeof REDUCTIONS;
export type ReductionType = keyof Definitions;

export const REDUCTION_TYPES = Object.keys(REDUCTIONS) as ReductionType[];

export const isDefined = (type: string): type is ReductionType => Object.hasOwn(REDUCTIONS, type);

export const takesN = (type: ReductionType): boolean => 'n' in REDUCTIONS[type].options;

type SingleTypeWith<Traits> = {
  [Type in ReductionType]: Definitions[Type] extends {
    measure: Traits;
    options: { column: unknown; n?: undefined };
  }
    ? Type
    : never;
}[ReductionType];

/** The reductions that give one value, and whose measures have these traits. */
function typesWith<const Traits extends Partial<Measure>>(traits: Traits): SingleTypeWith<Traits>[] {
  const fits = (type: ReductionType): type is SingleTypeWith<Traits> =>
    !takesN(type) &&
    Object.entries(traits).every(([trait, value]) => Reflect.get(REDUCTIONS[type].measure, trait) === value);
  return REDUCTION_TYPES.filter(fits);
}

const PICKS = [...typesWith({ kind: 'select', byRow: false }), ...typesWith({ kind: 'select', byRow: true })];

/** What a rolling window, an interval of time or a list of grids can be reduced by. */
export const STATISTICS = [
  ...typesWith({ kind: 'count', once: false }),
  ...PICKS,
  ...typesWith({ kind: 'sums' }),
];
export type StatisticType = (typeof STATISTICS)[number];

/** What the cells under a pixel can be reduced by. A mode has no state of a fixed size, so only regrid has it. */
export const RESAMPLINGS = [
  ...typesWith({ kind: 'sums', divides: true, squares: false }),
  ...PICKS,
  'mode' as const,
  ...typesWith({ kind: 'sums', divides: true, squares: true }),
];
export type Resampling = (typeof RESAMPLINGS)[number];

import type { CheckedSelection } from '../../core/selection.js';
import { markChecked } from '../definition.js';
import type { FilterStep } from '../traits.js';
import { filter } from './filter.js';

/** A link's selection as a step. Users cannot write this kind of filter: see `breaksLines`. */
export const linkedFilter = (selection: CheckedSelection): FilterStep =>
  markChecked({ op: filter.definition.op, ...selection, breaksLines: true }, filter.definition);

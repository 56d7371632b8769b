import type { CheckedSelection } from '../../core/selection.js';
import { markChecked } from '../definition.js';
import type { FilterStep } from '../traits.js';
import { filter } from './filter.js';

/** Selections that have been checked, as steps that need not be checked again. */
export const asSteps = (selections: CheckedSelection[]): FilterStep[] =>
  selections.map((selection) => markChecked({ op: filter.definition.op, ...selection }, filter.definition));

import { defaulted, optional, required, type OptionType } from '../../core/options/schema.js';
import { fromJson, integer, numericColumn } from '../../core/options/types.js';
import { branchStep } from '../builder.js';

/** Its steps are checked by whoever checks the pipeline around it. */
const branch: OptionType<readonly { op: string }[], { op: string }[]> = {
  check: (value, path) => (Array.isArray(value) ? value : path.expected('an array of steps', value)),
  fromText: fromJson,
};

/** Runs one of two pipelines, by the number of rows in view. */
export const when = branchStep({
  op: 'when',
  options: {
    /** With at most this many rows in view, the steps of `few` run, and otherwise those of `many`. */
    maxRows: required(integer(0)),
    few: defaulted(branch, []),
    many: defaulted(branch, []),
    /** The columns along the view's axes. By default, those of the first glyph in `many` or `few`. */
    x: optional(numericColumn),
    y: optional(numericColumn),
  },
  pipelines: ['few', 'many'],
  viewParts: () => ['xRange', 'yRange'],
  load: () => import('./when.host.js'),
});

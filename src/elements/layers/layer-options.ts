// The options that layers have besides those of their steps.
import { isRecord } from '../../core/util.js';
import { boolean, choice, column, fromJson, integer, list, number, text } from '../../core/options/types.js';
import { shade } from '../../steps/image/shade.js';
import { MAX_SPREAD } from '../../steps/image/shared-options.js';
import {
  checkOptions,
  defaulted,
  optional,
  required,
  type Given,
  type OptionType,
} from '../../core/options/schema.js';
import { selector } from '../../steps/reductions/schema.js';

/** In CSS pixels. */
export const strokeWidth = number({ min: 0, max: 64, softMax: 5, step: 0.25 });

const fieldSchema = { column: required(column), label: optional(text) };

export type Field = Given<typeof fieldSchema>;

/** In an attribute, `delay: Minutes late` gives a column and its label. */
const field: OptionType<string | Field, Field> = {
  check: (value, path) =>
    checkOptions(fieldSchema, typeof value === 'string' ? { column: value } : value, path),
  fromText(entry) {
    const [name, label] = entry.split(/\s*:\s*(.*)/s);
    return { column: name, label };
  },
};

export const fields: OptionType<readonly (string | Field)[] | Record<string, string>, Field[]> = {
  ...list(field, 0),
  check(value, path) {
    const entries = isRecord(value)
      ? Object.entries(value).map(([name, label]) => ({ column: name, label }))
      : value;
    return list(field, 0).check(entries, path);
  },
};

const radius = integer(0, MAX_SPREAD);

const spread: OptionType<number | 'auto' | 'none'> = {
  check(value, path) {
    if (value === 'auto' || value === 'none') return value;
    return typeof value === 'number'
      ? radius.check(value, path)
      : path.expected('"auto", "none" or a radius', value);
  },
  fromText: (word) => (word === '' ? 'auto' : radius.fromText(word)),
  control: { type: 'choice', choices: ['auto', 'none', 1, 2, 3, 4, 6, 8] },
};

/** Of every layer. */
export const commonSchema = {
  /** Its heading in the tooltip, and its entry in the legend, where a click sets `hidden`. */
  name: optional(text),
  /** What its aggregate is called in hover, beside the colour bar and along the axis of bars. By default, the reduction's name. */
  aggLabel: optional(text),
  /** Whether it is in the tooltip. `inspect` answers either way. */
  hover: defaulted(boolean, true),
  /** Whether the layer gets a colour bar or a legend. */
  guide: defaulted(boolean, true),
  /** Whether gestures select its rows, or pass to the layer below. */
  selectable: defaulted(boolean, true),
  /** `right` gives it the plot's second y axis. */
  yAxis: defaulted(choice('left', 'right'), 'left'),
  /** Layers that name the same scale give a value or a category the same colour. */
  scale: optional(text),
};

/** Of the layers that aggregate into pixels. */
export const pipelineSchema = {
  /**
   * A CSS colour or a column. Text stands for `by(column)`, and numbers for `mean(column)` on a linear
   * scale.
   */
  color: optional(column),
  /**
   * `density` always shades counts with the colour map. `auto` draws a few rows as markers or solid shapes, and
   * takes colours from the plot's palette.
   */
  look: defaulted(choice('auto', 'density'), 'auto'),
  /**
   * `auto` is `dynspread`, and a number is a radius in CSS pixels. By default `auto` for points, and else
   * `none`.
   */
  spread: optional(spread),
  /** Which of a pixel's rows hover shows: `first`, `last`, `min(column)` or `max(column)`. */
  selector: optional(selector),
  /**
   * The columns that hover shows, with optional labels: `origin: From, delay`. By default, all but lists
   * and geometries.
   */
  fields: optional(fields),
  /** The column by which a tap selects. */
  key: optional(column),
};

export const layerShadeSchema = {
  ...shade.definition.options,
  rescaleDiscreteLevels: defaulted(boolean, true),
};

/** They are checked with the rest of the pipeline. */
export const stepsOptions = {
  steps: { fromText: fromJson },
  inputSteps: { fromText: fromJson },
  gridSteps: { fromText: fromJson },
};

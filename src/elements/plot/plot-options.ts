import { choice, number, text } from '../../pipeline/kinds.js';
import { defaulted, optional, type Kind } from '../../pipeline/options.js';
import { SELECT_MODES } from '../../pipeline/selection.js';
import { viewSchema } from '../../pipeline/view.js';
import { toggle } from '../layer-options.js';
import { timeZone } from '../../pipeline/time-zone.js';

const axes = choice('xy', 'x', 'y', 'none');
const ratio = number({ min: 1e-300 });

const aspect: Kind<'equal' | 'free' | number, number> = {
  check: (value, place) =>
    value === 'equal' || value === 'free'
      ? Number(value === 'equal')
      : typeof value === 'number'
        ? ratio.check(value, place)
        : place.expected('"equal", "free" or a ratio', value),
  fromText: ratio.fromText,
};

const { xRange, yRange, xScale, yScale, xSampling, ySampling, pixelRatio } = viewSchema;
/** The ranges are where the view starts, and what it resets to. */
export const viewOptions = { xRange, yRange, xScale, yScale, xSampling, ySampling };

export const plotSchema = {
  /** By default, the column's. */
  xLabel: optional(text),
  yLabel: optional(text),
  /** The text alternative. By default, one is made from the layers and the axes. */
  alt: optional(text),
  /** Which axes gestures move. By default, both, except in histograms and bar charts. */
  zoom: optional(axes),
  /** Which axes keep up with changing data until the user zooms. */
  follow: defaulted(axes, 'xy'),
  /** How much longer on screen a unit of y is than a unit of x. */
  aspect: optional(aspect),
  /** The pixels drawn for each CSS pixel. By default, the screen's. */
  pixelRatio,
  timeZone: optional(timeZone),
  colorbar: defaulted(toggle, false),
  legend: defaulted(toggle, true),
  grid: defaulted(toggle, false),
  /** By default it shows while the plot is pointed at or has the focus. */
  toolbar: optional(toggle),
  /** Whether the toolbar offers to save it. */
  download: defaulted(toggle, true),
  tool: optional(choice('pan', 'box', 'lasso', 'tap')),
  selectMode: defaulted(choice(...SELECT_MODES), 'replace'),
  /** `zoom` takes the wheel even where the page could scroll. */
  wheel: defaulted(choice('auto', 'zoom'), 'auto'),
  theme: defaulted(choice('auto', 'light', 'dark'), 'auto'),
};

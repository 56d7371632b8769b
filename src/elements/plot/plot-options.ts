import { boolean, choice, number, range, text } from '../../core/options/types.js';
import { defaulted, optional, type OptionType } from '../../core/options/schema.js';
import { SELECT_MODES } from '../../core/selection.js';
import { viewSchema } from '../../core/view.js';
import { timeZone } from '../../core/options/time-zone.js';

const axes = choice('xy', 'x', 'y', 'none');
const ratio = number({ min: 1e-300 });

const aspect: OptionType<'equal' | 'free' | number, number> = {
  check(value, path) {
    if (value === 'equal') return 1;
    if (value === 'free') return 0;
    return typeof value === 'number'
      ? ratio.check(value, path)
      : path.expected('"equal", "free" or a ratio', value);
  },
  fromText: ratio.fromText,
};

const { xRange, yRange, xScale, yScale, wrap, xSampling, ySampling, pixelRatio } = viewSchema;
export const viewOptions = {
  /** Where the view starts and resets to, such as `0 100`. By default, the data's. Setting one ends the zoom on that axis. */
  xRange,
  yRange,
  /** `mercator` takes latitude in degrees. */
  xScale,
  yScale,
  /** Whether x is a [longitude](geometry.md#longitudes): every layer repeats each 360°. */
  wrap,
  /** The least that a pixel of an aggregating layer may span, in data units. */
  xSampling,
  ySampling,
};

export const plotSchema = {
  /** By default, the columns'. */
  xLabel: optional(text),
  yLabel: optional(text),
  /** As `y-label`, `y-range` and `y-scale`, for the layers with `y-axis="right"`. */
  y2Label: optional(text),
  y2Range: optional(range),
  y2Scale: xScale,
  /** The room around the data in an automatic range, in CSS pixels. By default, as much as markers need. */
  padding: optional(number({ min: 0, max: 1000, softMax: 40, step: 1 })),
  /** Whether axes, colours and marker sizes span only the rows that a layer's `filter` and its facet keep. */
  refit: defaulted(boolean, false),
  /** The text alternative. By default, one is made from the layers and the axes. */
  alt: optional(text),
  /**
   * Which axes gestures move. By default both, but histograms, density curves and traces zoom along their column,
   * and bars and heat maps not at all.
   */
  zoom: optional(axes),
  /** Which axes keep up with changing data until the user zooms. */
  follow: defaulted(axes, 'xy'),
  /**
   * How much longer on screen a unit of y is than a unit of x. One range widens to fit. By default `free`, but
   * an image keeps its pixels square.
   */
  aspect: optional(aspect),
  /** The pixels drawn for each CSS pixel. By default, the screen's. */
  pixelRatio,
  /**
   * `local`, or a name such as `America/Chicago`. By default each column's own zone, or else UTC. It changes
   * how times are shown, not how they are read.
   */
  timeZone: optional(timeZone),
  /** A colour bar in data units. Each label stands at its value's colour, also under `eq_hist`. */
  colorbar: defaulted(boolean, false),
  /** A legend of categories and named layers. A click on an entry hides or shows it. */
  legend: defaulted(boolean, true),
  /** The categories that a legend lists: those `present` in the rows, sorted naturally, or `all` in the order of `by`. */
  legendEntries: defaulted(choice('present', 'all'), 'present'),
  /** Whether overlaid layers that have no colours of their own take turns through a palette. */
  palette: defaulted(boolean, true),
  /** Lines at the ticks. */
  grid: defaulted(boolean, false),
  /** Whether it shows always or never. By default it shows while the plot is pointed at or has the focus. */
  toolbar: optional(boolean),
  /** `inside` saves the toolbar's row in a plot without a title, and puts it over the data. */
  toolbarPosition: defaulted(choice('above', 'inside'), 'above'),
  /** Whether the toolbar offers to save it. */
  download: defaulted(boolean, true),
  /** What a drag does. By default `pan`, and in a link as suits the layer. */
  tool: optional(choice('pan', 'box', 'lasso', 'tap')),
  /** How a gesture joins the plot's part of the selection. */
  selectMode: defaulted(choice(...SELECT_MODES), 'replace'),
  /** `zoom` takes the wheel even where the page could scroll. */
  wheel: defaulted(choice('auto', 'zoom'), 'auto'),
  /** `light` or `dark`, in place of the page's colours. */
  theme: defaulted(choice('auto', 'light', 'dark'), 'auto'),
};

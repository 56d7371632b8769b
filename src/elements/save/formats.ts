import { color } from '../../core/color/color.js';
import { fromJson, number, text } from '../../core/options/types.js';
import { defaulted, optional, type Checked, type Given, type OptionType } from '../../core/options/schema.js';
import { isRecord } from '../../core/util.js';

/** A file of a plot format holds one plot, and one of a document format any number of views. */
export const PLOT_FORMATS = ['png', 'svg', 'arrow'] as const;
export const DOCUMENT_FORMATS = ['html', 'pixelfold'] as const;

export type PlotFormat = (typeof PLOT_FORMATS)[number];
export type ExportFormat = PlotFormat | (typeof DOCUMENT_FORMATS)[number];

const side = optional(number({ min: 100, max: 16_384 }));

const json: OptionType<Record<string, unknown>> = {
  check: (value, path) => (isRecord(value) ? value : path.expected('an object', value)),
  fromText: fromJson,
};

export const exportSchema = {
  /** The file's name without its extension. It may hold `{title}`, `{id}`, `{index}`, `{x}`, `{y}` and `{date}`. */
  name: defaulted(text, '{title}'),
  /** The pixels for each CSS pixel. The rows are aggregated anew at that size. By default 2 for a picture, and the screen's for an aggregate. */
  scale: optional(number({ min: 0.1, max: 32 })),
  /** Of the whole picture, in CSS pixels. By default, as it is on the page. */
  width: side,
  height: side,
  /** Of a picture. By default, the page's. It may be `transparent`. */
  background: optional(color),
  /** Any JSON, for an archive to keep. */
  metadata: optional(json),
};

export type ExportOptions = Given<typeof exportSchema>;
export type ExportSettings = Checked<typeof exportSchema>;

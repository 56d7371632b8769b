// The options of a file, as attributes and flags write them. `checkFileOptions` checks what comes out.
import type { FileOptions } from './file-options.js';
import { fromJson, integer, list, looksLikeJson, text } from '../core/options/types.js';
import type { OptionType } from '../core/options/schema.js';

export const fileAttributes: Record<keyof FileOptions, Pick<OptionType<unknown>, 'fromText'>> = {
  format: text,
  encoding: text,
  delimiter: { fromText: (given) => (given === 'tab' || given === '\\t' ? '\t' : given) },
  headerRow: integer(),
  dataRow: integer(),
  footerRows: integer(),
  decimal: text,
  dateOrder: text,
  yearCutoff: integer(),
  orient: text,
  layer: text,
  reproject: text,
  missing: list(text),
  // As in "zip: text, day: time".
  types: {
    fromText: (given) =>
      looksLikeJson(given)
        ? fromJson(given)
        : Object.fromEntries(given.split(',').map((entry) => entry.trim().split(/\s*:\s*(?=[^:]*$)/))),
  },
  variable: text,
  select: { fromText: fromJson },
};

// The app document. Every version of it that was ever written must still open.
import { isRecord } from '../data/util.js';
import type { Range } from '../pipeline/kinds.js';
import type { Place } from '../pipeline/options.js';
import type { Selection } from '../pipeline/selection.js';

export const DOCUMENT_VERSION = 1;

/** An element's options by their properties' names. `{ param: name }` may stand anywhere in a value. */
type Options = Record<string, unknown>;

/** What a user has changed: the zoom of each plot that has one, the selection, and parameters. */
export interface ViewState {
  ranges?: Record<string, { xRange?: Range; yRange?: Range }>;
  selection?: Selection | null;
  parameters?: Record<string, unknown>;
}

export interface AppDocument {
  $schema?: string;
  version: number;
  title?: string;
  /** Each has `src` and file options, or `data`, or neither until it is filled. */
  sources?: Record<string, Options>;
  parameters?: Record<string, { type: string; value?: unknown } & Options>;
  /** `input` names a source or another pipeline. */
  pipelines?: Record<string, { input: string; steps: readonly ({ op: string } & Options)[] }>;
  /** By column, the options of `<pf-column>`. */
  columns?: Record<string, Options>;
  /** The options of the `<pf-link>` around all views. */
  link?: Options;
  views?: Record<string, { type?: string } & Options>;
  /** Rows of views' names. By default each view has a row. */
  layout?: readonly (string | readonly string[])[];
  state?: ViewState;
}

/** Before anything else is checked, since a newer version may differ in anything. */
export function checkVersion(saved: unknown, known: number, place: Place): void {
  if (!isRecord(saved)) return place.expected('an object', saved);
  const { version } = saved;
  if (version === undefined) place.at('version').fail(`is required. Write ${known}.`);
  if (!Number.isInteger(version) || Number(version) < 1)
    place.at('version').expected('a whole number from 1', version);
  if (Number(version) > known)
    place.at('version').fail(`is ${version}, but only ${known} is known. Update Pixelfold.`);
}

// The app document. Every version of it that was ever written must still open.
import { isRecord } from '../../core/util.js';
import type { Range } from '../../core/options/types.js';
import type { OptionPath } from '../../core/options/schema.js';
import type { Selection } from '../../core/selection.js';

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
export function checkVersion(saved: unknown, known: number, path: OptionPath): void {
  if (!isRecord(saved)) return path.expected('an object', saved);
  const { version } = saved;
  if (version === undefined) path.at('version').fail(`is required. Write ${known}.`);
  if (!Number.isInteger(version) || Number(version) < 1)
    path.at('version').expected('a whole number from 1', version);
  if (Number(version) > known)
    path.at('version').fail(`is ${version}, but only ${known} is known. Update Pixelfold.`);
}

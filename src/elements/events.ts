import type { Progress } from '../data/read/source.js';
import type { Inspection } from '../engine/inspector.js';
import type { PixelfoldError } from '../errors.js';
import type { Range } from '../pipeline/kinds.js';

export interface Ranges {
  xRange: Range;
  yRange: Range;
}

/** What is under a point, and which layer has it. */
export interface Hit extends Inspection {
  layer: HTMLElement;
}

/** Each event's `detail`. */
export interface EventDetails {
  'pf-error': { error: PixelfoldError };
  'pf-progress': Progress;
  /** `exact` is false for a preview, and while a file is still arriving. */
  'pf-render': Ranges & { exact: boolean };
  'pf-range': Ranges;
  'pf-hover': Hit | null;
}

type Events = { [Name in keyof EventDetails]: CustomEvent<EventDetails[Name]> };

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges into the DOM's own interface
  interface HTMLElementEventMap extends Events {}
}

export function send<Name extends keyof EventDetails>(
  target: EventTarget,
  name: Name,
  detail: EventDetails[Name],
): void {
  target.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
}

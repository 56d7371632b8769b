import type { Row } from '../core/table/table.js';
import type { Progress } from '../core/task.js';
import type { Inspection } from '../engine/inspector.js';
import type { PixelfoldError } from '../core/errors.js';
import type { Range } from '../core/options/types.js';
import type { Selection } from '../core/selection.js';

export interface Ranges {
  xRange: Range;
  yRange: Range;
}

/** What is under a point, and which layer has it. */
export interface Hit extends Inspection {
  layer: HTMLElement;
  /** From `inspect`: each value of `row` as hover writes it. */
  text?: Record<string, string>;
}

/** On a `<pf-graph>`, `index` and `row` are a node's or an edge's. */
export interface GraphHit extends Hit {
  part: 'node' | 'edge';
  /** As row numbers: the nodes that a node is joined to, or an edge's source and target. */
  neighbors: number[];
  /** As row numbers: a node's edges, or the edge itself. */
  edges: number[];
}

export interface RowHit {
  layer: HTMLElement;
  index: number;
  row: Row;
}

export interface Neighbor extends RowHit {
  /** In CSS pixels. */
  distance: number;
}

/** In data units. */
export interface Position {
  x: number;
  y: number;
}

/** Each event's `detail`. */
export interface EventDetails {
  'pf-error': { error: PixelfoldError };
  'pf-progress': Progress;
  /** `exact` is false for a preview, and while a file is still arriving. */
  'pf-render': Ranges & { exact: boolean };
  'pf-range': Ranges;
  'pf-hover': Hit | null;
  /** Of the frame, in CSS pixels. */
  'pf-size': { width: number; height: number; pixelRatio: number };
  'pf-pointer': Position | null;
  'pf-tap': Position & { hit: Hit | null };
  'pf-selection': { selection: Selection | null };
}

type Events = { [Name in keyof EventDetails]: CustomEvent<EventDetails[Name]> };

declare global {
  interface HTMLElementEventMap extends Events {}
}

export function send<Name extends keyof EventDetails>(
  target: EventTarget,
  name: Name,
  detail: EventDetails[Name],
): void {
  target.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true }));
}

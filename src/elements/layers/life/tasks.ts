// What a layer's `prepare`, `compute`, `paint` and `hit` are given, and what they give back.
import type { Table as ArrowTable } from 'apache-arrow';
import { OptionPath } from '../../../core/options/schema.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { Row, Table } from '../../../core/table/table.js';
import type { ResultOf } from '../../../steps/result-type.js';
import type { FullView, View } from '../../../core/view.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import type { AnyStep } from '../../../steps/registry.js';
import type { Axis, RenderContext } from '../../contracts.js';
import type { FrameRun } from './frame-scheduler.js';
import type { RowSubset } from './row-subset.js';

export interface PrepareTask<Options> {
  options: Options;
  /** All its options as they were set, for those that are checked as parts of steps. */
  given: Record<string, unknown>;
  /** Undefined only for a layer that uses no rows. */
  input: unknown;
  /** The input's rows, if it has any. */
  table?: Table;
  /** The layer's `filter` and its facet. */
  filters: CheckedSelection[];
  context: Pick<RenderContext, 'refit' | 'pixelRatio' | 'dark'>;
  signal: AbortSignal;
}

/** What a layer has prepared, and from what. */
export interface Preparation<Options, Prepared> extends Pick<
  PrepareTask<Options>,
  'options' | 'input' | 'table' | 'filters'
> {
  prepared: Prepared;
  /** Aborted when the layer's data loader lets go of the input. */
  released: AbortSignal;
}

/** How a layer takes its link's selection and its legend's clicks. */
export interface Scope {
  /** The table that the link's conditions are matched with. By default, the input's. */
  table?: Table;
  /** If this is a `by`, the rows of the categories that the legend has switched off are left out. */
  groupedBy?: Reduction;
  /** Set if what was selected in its own plot does not filter it, as for a histogram under a brush. */
  ignoresOwnPlot?: boolean;
  /** Set if it shows only the selected rows, whatever the link says. */
  omitsUnselected?: boolean;
  /** Gives the conditions to use in place of the link's. */
  adjust?(linked: CheckedSelection[]): CheckedSelection[];
}

export interface LayerTask<Options> {
  options: Options;
  /** Absent for the first result, which settles the axes. */
  view?: FullView;
  /** Runs steps on the layer's rows, or while there is a selection also on the selected ones. */
  run<S extends AnyStep>(steps: readonly S[], view?: View): Promise<ResultOf<ArrowTable, S>>;
}

export interface ComputeTask<Options, Prepared, Target> extends LayerTask<Options>, FrameRun {
  prepared: Prepared;
  view: FullView;
  /** All of the layer's rows, or the selected ones. */
  rows: RowSubset;
  /** What `paint` will be given. The engine can draw straight into some. */
  target: Target;
}

/** What `compute` gave. */
export interface Results<Options, Prepared, Result> extends Preparation<Options, Prepared> {
  all: Result;
  /** Set while the link selects some rows, and the others are greyed behind them. */
  selected?: Result;
  /** That of the selected rows, or else of all. */
  front: Result;
  hasSelected: boolean;
  isPreview: boolean;
}

/** All lengths are in CSS pixels. */
export interface LayerFrame<Options> {
  options: Options;
  width: number;
  height: number;
  /** From data units to the canvas, whose origin is at the top left. */
  x(value: number | Date): number;
  y(value: number | Date): number;
  dark: boolean;
  /** The page's accent. */
  color: string;
}

export interface Frame<Options> extends LayerFrame<Options> {
  /** Its size is in device pixels. */
  view: FullView;
  pixelRatio: number;
  /** Set while all rows are being painted behind the selected ones. */
  isUnselected: boolean;
  /** Where each of the layer's own categories lies along the plot's axis. */
  placesOf(axis: Axis): number[];
}

export interface HitFrame<Options> extends Frame<Options> {
  /** How many CSS pixels from the point a hit may be. */
  snap: number;
}

/** What hover shows: a place in data units, and the fields of the tooltip. */
export interface LayerHit {
  x: number;
  y: number;
  row: Row;
  value?: number;
  /** Of the source row, if it is one. */
  index?: number;
}

/** The task's rows, for a layer that can draw nothing else. */
export const tableOf = ({ table }: PrepareTask<unknown>, layer: Element): Table =>
  table ?? new OptionPath('invalid-input', layer.localName).fail('needs a table.');

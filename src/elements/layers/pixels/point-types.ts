// What `<pf-points>` prepares and computes.
import type { Checked } from '../../../core/options/schema.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { FullView } from '../../../core/view.js';
import type { ComputeTask } from '../life/tasks.js';
import type { markerSchema } from './marker-options.js';
import type { Markers } from './markers.js';
import type { Drawn } from './pipeline-controller.js';
import type { Pipeline, PipelineOptions } from './pipeline.js';
import type { PixelCanvas } from './pixel-canvas.js';

export type PointsOptions = PipelineOptions & Checked<typeof markerSchema>;

export interface PointsPipeline extends Pipeline {
  /** Set if the rows become markers when few are in view. */
  markers?: Markers;
  /** For a pyramid in files: computes a frame in the layer's place, and hears of each view that a gesture ends on. */
  compute?(task: ComputeTask<PointsOptions, PointsPipeline, PixelCanvas>): Promise<DrawnPoints>;
  rested?(view: FullView): void;
}

export interface DrawnPoints extends Drawn {
  /** The rows that were drawn, if they can become markers. */
  rowSet?: RowSet;
  /** Set if those rows were fetched for this frame. */
  markers?: Markers;
}

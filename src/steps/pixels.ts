// What a step that runs on the backend gets from the engine, and what it tells hover and legends of its result.
import type { Rgba } from '../core/color/color.js';
import { PixelfoldError } from '../core/errors.js';
import type { CheckedInput, HostGrid, HostImage } from '../core/input.js';
import { loadOnce } from '../core/on-demand.js';
import type { Stored, StoredImage, StoredPixels } from '../core/stored.js';
import type { Category } from '../core/table/categories.js';
import type { Row } from '../core/table/table.js';
import type { FullView } from '../core/view.js';
import type { CategoryScale, RampScale } from './image/color-scale.js';
import { loadOperation, type AnyOperation, type BackendName, type Recording } from './operation.js';

export interface PixelContext<S> {
  recording: Recording<S>;
  /** One item of the list if the step maps `each` alone, and otherwise all of them. */
  inputs: Stored<S>[];
  /** The input whose result is wanted. It is 0 unless the step looks at its `peers`. */
  index: number;
  /** Whether all cells have the same size in data units: the axes are linear, and the grid has no coordinates of its own. */
  isEvenlySpaced: boolean;
}

export interface PixelWork<Step> {
  /** All that `apply` may record, so that their code can be loaded ahead. */
  operations: AnyOperation[];
  /** Checks its inputs, and records the work. The result must have stores of its own, and share none with an input. */
  apply<S>(step: Step, context: PixelContext<S>): Promise<Stored<S>>;
  /** For a step that colours a grid by its values. */
  shading?: Shading<Step>;
  /**
   * For a step that paints pixels around a filled one: how far, so that hover can look as far. If it chooses between
   * several distances as it runs, its findings start with the index of that choice, as a u32.
   */
  spreadDistances?(step: Step): number[];
  /**
   * For a step that only adds up nearby counts, in the same way for every layer: the most that it adds into one cell.
   * It can then run on the sums of a `Mixer`.
   */
  cellsAdded?(step: Step): number | undefined;
}

/** For a step that few pages use: its work stays out of the first download, and loads when a pipeline has the step. */
export function onDemand<Step>(load: () => Promise<{ work: PixelWork<Step> }>): PixelWork<Step> {
  const loadFor = (backend: BackendName) => async (): Promise<void> => {
    const { work } = await loadOnce(load);
    await Promise.all(work.operations.map((operation) => loadOperation(operation, backend)));
  };
  return {
    operations: [{ webgpu: loadFor('webgpu'), cpu: loadFor('cpu') }],
    apply: async (step, context) => (await loadOnce(load)).work.apply(step, context),
  };
}

/** A ramp's values are known only once the step has run, and must be read from its findings. */
export interface RampReader {
  kind: 'ramp';
  findingsBytes: number;
  /** Undefined if the image is empty. */
  read(findings: ArrayBuffer): RampScale | undefined;
}

export interface Shading<Step> {
  /** Which grid of a summary it colours. Undefined stands for the first. */
  gridName(step: Step): string | undefined;
  /** What the colours stand for. */
  scale(step: Step, input: Stored<unknown>): Promise<CategoryScale | RampReader>;
  /** The options with which a ramp runs from the grid's lowest value to its highest. */
  unclipped(step: Step): Partial<Step>;
  /** Set if, with these options, it needs of a count by category only the total and the sum of the rows' colours. */
  mixer?(step: Step, categories: Category[]): Promise<Mixer | undefined>;
}

export interface Mixer {
  /** One for each category. */
  colors: Rgba[];
  /** The options with which the step takes the sums in place of the layers. */
  options: object;
  /** Whether the picture is the same only if some pixel lacks some category. */
  needsEmptyCell: boolean;
}

export type Raster = HostGrid | HostImage;

export interface RasterWork<Step> {
  /** All that `apply` may record, so that their code can be loaded ahead. */
  operations: AnyOperation[];
  /** Refuses an input that it cannot resample. */
  check(step: Step, input: CheckedInput): Raster;
  apply<S>(step: Step, recording: Recording<S>, raster: Raster, view: FullView): Promise<StoredPixels<S>>;
  /** The input's cell under a point in data units, for hover. */
  cellAt(
    step: Step,
    raster: Raster,
    point: { x: number; y: number },
    view: FullView,
  ): Promise<{ index: number; row: Row }>;
}

const NAMES = { grid: 'a grid', grids: 'the grids of a summary' };

export function needImage<S>(
  op: string,
  value: Stored<S>,
  advice = 'Put shade() before it.',
): StoredImage<S> {
  if (value.kind === 'image') return value;
  throw new PixelfoldError('invalid-step', `${op}: needs an image, but gets ${NAMES[value.kind]}. ${advice}`);
}

// A pipeline as lazy nodes. A node's key covers all that goes into it, so equal keys mean equal results.
import { PixelfoldError } from '../core/errors.js';
import { loadOnce } from '../core/on-demand.js';
import { INPUT_NAMES, type CheckedInput } from '../core/input.js';
import type { CheckedSelection } from '../core/selection.js';
import type { Stored } from '../core/stored.js';
import type { Category } from '../core/table/categories.js';
import type { Row } from '../core/table/table.js';
import type { FullView } from '../core/view.js';
import { definitionOf, keyOfStep, type AnyCheckedStep, type Definition } from '../steps/definition.js';
import type { Glyph } from '../steps/glyphs/glyph.js';
import type { Reduction, Selector } from '../steps/reductions/reductions.js';
import { aggregate, type AggregateContext } from '../steps/glyphs/aggregate.js';
import type { Raster } from '../steps/pixels.js';
import type { Batch } from './backend.js';

const uploads = (): Promise<typeof import('./upload.js')> => import('./upload.js');

/** How a view was filled from an input, which is what hover retraces. `source` is the input's key. */
export type Origin = { source: string; view: FullView; step: AnyCheckedStep } &
  /** `joining` are the filters that `glyph` has been laid out with. The others are in the mask. */
  (
    | { glyph: Glyph; joining: CheckedSelection[]; agg: Reduction; mask?: Node }
    | { raster: Raster; definition: Definition<'raster'> }
  );

export interface Pixel {
  column: number;
  row: number;
}

/** The layers of one pixel of a `by`. */
export interface PixelCategories {
  categories: Category[];
  counts: ArrayLike<number>;
}

/**
 * Pixels that a data source has made. It is asked for the row that a selector picks in one of them. With
 * `nearestVertex`, a line gives the nearer end of that row's segment.
 */
export interface SourceOrigin extends Pick<Origin, 'source' | 'view'> {
  agg: Reduction;
  rowAt(
    pixel: Pixel,
    selector: Selector,
    signal: AbortSignal,
    nearestVertex: boolean,
  ): Promise<{ index: number; row: Row } | undefined>;
  /** For pixels that were aggregated without their layers. */
  categoriesAt(pixel: Pixel, signal: AbortSignal): Promise<PixelCategories>;
}

/** A pipeline's input, or what a step on the host has made. */
export interface HostValue {
  checked: CheckedInput | CheckedInput[];
  /** As it was given. A result keeps what checking drops, such as an Arrow table's identity or a pivot's labels. */
  given: unknown;
  /** Set if it is pixels from a data source. */
  origin?: SourceOrigin;
}

/** A step in JavaScript, or a question to a data source. */
export interface HostNode<Value extends HostValue = HostValue> {
  key: string;
  /** A part of the pipeline's input. The result is cached for as long as that lives, and is released with it. */
  owner: object;
  step?: AnyCheckedStep;
  make(): Promise<Value>;
}

export interface NodeContext<S> extends AggregateContext {
  batch: Batch<S>;
}

/** Work on the backend, whose result stays there. */
export interface Node {
  key: string;
  /** The keys of the inputs behind it. */
  sources: string[];
  step?: AnyCheckedStep;
  origin?: Origin | SourceOrigin;
  inputs: Node[];
  make<S>(context: NodeContext<S>, inputs: Stored<S>[]): Stored<S> | Promise<Stored<S>>;
}

/** The definition of the step that a node stands for, if that makes pixels from pixels. */
export function pixelDefinitionOf({ step }: Node): Definition<'pixels'> | undefined {
  const definition = step && definitionOf(step);
  return definition?.kind === 'pixels' ? definition : undefined;
}

/** One node for each item of a list, or one for all if the step joins them. */
export function nodesAfter(step: AnyCheckedStep, nodes: Node[], isEvenlySpaced: boolean): Node[] {
  const definition = definitionOf(step) as Definition<'pixels'>;
  const nodeFor = (inputs: Node[], index = 0): Node => ({
    key: `${keyOfStep(step)}@${index}(${inputs.map((node) => node.key)})`,
    sources: inputs.flatMap((node) => node.sources),
    step,
    inputs,
    make: ({ batch }, values) =>
      definition.apply(step, { recording: batch, inputs: values, index, isEvenlySpaced }),
  });
  if (definition.list === 'joins') return [nodeFor(nodes)];
  return nodes.map((node, index) => (definition.list === 'peers' ? nodeFor(nodes, index) : nodeFor([node])));
}

export function originNode(origin: Origin): Node {
  const { source, step, view } = origin;
  const common = { sources: [source], step, origin };
  if ('raster' in origin) {
    const { raster, definition } = origin;
    const key = JSON.stringify([source, step, view]);
    return { ...common, key, inputs: [], make: ({ batch }) => definition.apply(step, batch, raster, view) };
  }
  const { glyph, joining, agg, mask } = origin;
  return {
    ...common,
    key: JSON.stringify([source, { ...step, agg }, joining, mask?.key, view]),
    inputs: mask ? [mask] : [],
    make: (context, [kept]) =>
      aggregate(context.batch, { op: step.op, glyph, agg, view, filter: mask?.key }, context, kept),
  };
}

const FIRST_STEPS = {
  table: 'a step such as points()',
  mesh: 'trimesh()',
  graph: 'connect() and lines()',
  fields: 'what read() gives',
};

export function uploadNode(item: CheckedInput, step: AnyCheckedStep): Node {
  if (item.kind !== 'grid' && item.kind !== 'grids' && item.kind !== 'image') {
    throw new PixelfoldError(
      'invalid-step',
      `${step.op}: needs pixels, but gets ${INPUT_NAMES[item.kind]}. Start with ${FIRST_STEPS[item.kind]}.`,
    );
  }
  return {
    key: item.key,
    sources: [item.key],
    inputs: [],
    make: async ({ batch }) => (await loadOnce(uploads)).upload(batch, item),
  };
}

// A pipeline as lazy nodes. A node's key covers all that goes into it, so equal keys mean equal results.
import { boundsOf, completeView, type Dimensions } from '../core/dimensions.js';
import type { Glyph, Primitives, Scales } from '../steps/glyphs/glyph.js';
import { planGlyph } from '../steps/glyphs/layouts/index.js';
import { canIndex } from '../steps/glyphs/spatial/blocks.js';
import type { JoiningStep } from '../steps/grid/plans.js';
import type { Row } from '../core/table/table.js';
import { PixelfoldError } from '../core/errors.js';
import type { Raster } from '../steps/image/regrid/regrid-plan.js';
import { checkInput, INPUT_NAMES, type CheckedInput } from '../core/input.js';
import { ascending } from '../core/options/types.js';
import { count, mean, type Reduction, type Selector } from '../steps/reductions/reductions.js';
import type { CheckedSelection } from '../core/selection.js';
import {
  isGlyphStep,
  isSourceStep,
  nameOfStep,
  splitSteps,
  type CheckedStep,
  type GlyphOp,
  type SourceOp,
} from '../steps/registry.js';
import type { Stored } from '../core/stored.js';
import { checkView, type FullView } from '../core/view.js';
import type { MappingStep } from './cell-operations.js';
import { checkRows } from './limits.js';
import type { Operations } from './operations.js';
import { masking, regridding } from './parts.js';

/** How a view was filled from an input, which is what hover retraces. `source` is the input's key. */
export type Origin = { source: string; view: FullView } & (
  | { glyph: Glyph; step: CheckedStep<GlyphOp>; agg: Reduction; share: number; mask?: Node }
  | { raster: Raster; step: CheckedStep<'regrid'> }
);

/** Pixels that a data source has made. It is asked for the row that a selector picks in one of them. */
export interface SourceOrigin extends Pick<Origin, 'source' | 'view'> {
  agg: Reduction;
  rowAt(
    pixel: { column: number; row: number },
    selector: Selector,
    signal: AbortSignal,
  ): Promise<{ index: number; row: Row } | undefined>;
}

export interface Node {
  key: string;
  /** The keys of the inputs behind it. */
  sources: string[];
  step?: CheckedStep;
  origin?: Origin | SourceOrigin;
  inputs: Node[];
  make<S>(operations: Operations<S>, inputs: Stored<S>[]): Stored<S> | Promise<Stored<S>>;
}

export const needsImage = (): PixelfoldError =>
  new PixelfoldError(
    'invalid-step',
    'A plot needs steps that end in one image. Add shade(), or stack() for a list.',
  );

const hasCoordinates = (item: CheckedInput): boolean =>
  item.kind === 'grids'
    ? Object.values(item.grids).some(hasCoordinates)
    : item.kind === 'grid' && Boolean(item.x ?? item.y);

/** Checks everything that can be checked without running. Steps apply to each item of a list, until `stack` joins them. */
export function buildGraph(
  input: unknown,
  steps: unknown,
  view: unknown,
  share = 1,
  origin?: SourceOrigin,
): Node | Node[] {
  if (Array.isArray(steps) && steps.length === 0) throw needsImage();
  const { filters, rest: checked } = splitSteps(steps);
  const given = checkInput(input);
  const items = [given].flat();
  const [first] = checked;
  if (!first) throw needsImage();
  for (const item of items) checkRows(item, first.op);
  let nodes: Node[] = isSourceStep(first)
    ? originNodes(items, filters, first, view, share)
    : items.map((item) => ({ ...uploadNode(item, first), origin }));
  const { xScale = 'linear', yScale = 'linear' } = nodes[0].origin?.view ?? {};
  const isEven =
    xScale === yScale && xScale === 'linear' && (isSourceStep(first) || !items.some(hasCoordinates));
  if (!isEven && checked.some((step) => step.op === 'gradient' && step.per === 'unit'))
    throw new PixelfoldError(
      'invalid-step',
      'gradient: per "unit" needs linear axes, and a grid with ranges rather than x and y.',
    );
  let isList = Array.isArray(given);
  for (const step of checked.slice(isSourceStep(first) ? 1 : 0)) {
    if (isSourceStep(step))
      throw new PixelfoldError('invalid-step', `${step.op}: reads the input, so it must be the first step.`);
    nodes = nodesAfter(step as PixelStep, nodes);
    isList &&= !['stack', 'rgb', 'arithmetic', 'collapse'].includes(step.op);
  }
  return isList ? nodes : nodes[0];
}

type PixelStep =
  MappingStep | JoiningStep | CheckedStep<'shade' | 'spread' | 'dynspread' | 'background' | 'stack'>;

function nodesAfter(step: PixelStep, nodes: Node[]): Node[] {
  switch (step.op) {
    case 'stack':
      return [derive(step, nodes, (operations, values) => operations.stack(step, values))];
    case 'rgb':
    case 'arithmetic':
    case 'collapse':
      return [derive(step, nodes, ({ cells }, values) => cells.join(step, values))];
    case 'normalize':
      return nodes.map((_, i) => derive(step, nodes, ({ cells }, list) => cells.map(step, list, i), i));
    case 'threshold':
    case 'gradient':
    case 'convolve':
    case 'defined':
      return nodes.map((node) => derive(step, [node], ({ cells }, values) => cells.map(step, values, 0)));
    default:
      return nodes.map((node) =>
        derive(step, [node], (operations, [value]) => operations.apply(step, value)),
      );
  }
}

/** What a pipeline's axes and rows are, which a plot must know before it can choose a view. */
export function outline(input: unknown, steps: unknown): (Pick<Glyph, 'dimensions'> & Partial<Glyph>)[] {
  const [first] = Array.isArray(steps) && steps.length === 0 ? [] : splitSteps(steps).rest;
  if (!first) throw needsImage();
  return [checkInput(input)].flat().flatMap((item) => {
    checkRows(item, first.op);
    if (isGlyphStep(first)) return [planGlyph(item, first)];
    if (first.op === 'kde2d' && item.kind === 'table')
      return [planGlyph(item, { ...first, op: 'points', agg: undefined, geometry: undefined })];
    const rasters =
      item.kind === 'grids'
        ? Object.values(item.grids)
        : item.kind === 'grid' || item.kind === 'image'
          ? [item]
          : [];
    return rasters.map((raster) => ({ dimensions: dimensionsOf(raster) }));
  });
}

function dimensionsOf(raster: Raster): Dimensions {
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    const [low, high] = ascending(raster[`${axis}Range`]);
    const cell = (high - low) / (axis === 'x' ? raster.width : raster.height);
    // A log axis starts in the first cell that it can show.
    return {
      label: '',
      time: raster.time[axis],
      bounds: () => [boundsOf(low, high), ...(low <= 0 && high > cell ? [boundsOf(cell / 2, high)] : [])],
    };
  });
  return { x, y };
}

/** The primitives that a pipeline's first step would draw quicker from a spatial index. */
export function indexable(input: unknown, steps: unknown, scales: Scales): Primitives[] {
  const [first] = splitSteps(steps).rest;
  if (!isGlyphStep(first)) return [];
  return [checkInput(input)]
    .flat()
    .flatMap((item) => {
      checkRows(item, first.op);
      return planGlyph(item, first).primitives(scales);
    })
    .filter((primitives) => canIndex(primitives) && !primitives.x.lineage);
}

export function originNode(origin: Origin): Node {
  const { source, step, view } = origin;
  return {
    key: JSON.stringify([
      source,
      'agg' in origin ? [{ ...step, agg: origin.agg }, origin.share, origin.mask?.key] : step,
      view,
    ]),
    sources: [source],
    step,
    origin,
    inputs: 'glyph' in origin && origin.mask ? [origin.mask] : [],
    make: (operations, [mask]) =>
      'glyph' in origin
        ? operations.aggregate(
            { op: step.op, glyph: origin.glyph, agg: origin.agg, view, share: origin.share },
            mask,
          )
        : operations.regrid(origin.raster, origin.step, view),
  };
}

/** `place` tells apart the nodes that one step makes from the same inputs. */
export function derive(step: CheckedStep, inputs: Node[], make: Node['make'], place = 0): Node {
  const key = `${JSON.stringify(step)}${place || ''}(${inputs.map((node) => node.key)})`;
  return { key, sources: inputs.flatMap((node) => node.sources), step, inputs, make };
}

function originNodes(
  items: CheckedInput[],
  filters: CheckedSelection[],
  step: CheckedStep<SourceOp>,
  given: unknown,
  share: number,
): Node[] {
  const checked = checkView(given);
  if (step.op === 'regrid') {
    const rasters = items.map((item) => regridding().checkRaster(item, step));
    const view = completeView(checked, rasters.map(dimensionsOf));
    return rasters.map((raster) => originNode({ source: raster.key, raster, step, view }));
  }
  const glyphs = items.map((item) => planGlyph(item, step));
  const view = completeView(
    checked,
    glyphs.map(({ dimensions }) => dimensions),
  );
  return glyphs.map((glyph, i) => {
    const agg = step.agg ?? (glyph.defaultValue === undefined ? count() : mean(glyph.defaultValue));
    const source = items[i].key;
    return originNode({
      source,
      glyph,
      step,
      agg,
      view,
      share,
      mask: filters.length > 0 ? masking().maskNode(glyph.table, source, filters) : undefined,
    });
  });
}

const FIRST_STEPS = {
  table: 'a step such as points()',
  mesh: 'trimesh()',
  graph: 'connect() and lines()',
  fields: 'what read() gives',
};

function uploadNode(item: CheckedInput, step: CheckedStep): Node {
  if (item.kind !== 'grid' && item.kind !== 'grids' && item.kind !== 'image') {
    throw new PixelfoldError(
      'invalid-step',
      `${nameOfStep(step)}: needs pixels, but gets ${INPUT_NAMES[item.kind]}. Start with ${FIRST_STEPS[item.kind]}.`,
    );
  }
  return { key: item.key, sources: [item.key], inputs: [], make: (operations) => operations.upload(item) };
}

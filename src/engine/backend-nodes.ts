// The nodes of the steps that run on the backend.
import { completeView, rasterDimensions, type Dimensions } from '../core/dimensions.js';
import { namingLackOfMemory } from '../core/errors.js';
import type { CheckedInput } from '../core/input.js';
import { checkRows } from '../core/limits.js';
import { loadPart } from '../core/on-demand.js';
import type { CheckedSelection } from '../core/selection.js';
import type { Table } from '../core/table/table.js';
import { checkView, type CheckedView, type View } from '../core/view.js';
import { definitionOf, type AnyCheckedStep, type Definition } from '../steps/definition.js';
import { planGlyph } from '../steps/glyphs/plan-glyph.js';
import { count, mean } from '../steps/reductions/reductions.js';
import { isGlyph, type GlyphStep } from '../steps/traits.js';
import type { BackendValue, Flow, Run } from './flow.js';
import { nodesAfter, originNode, uploadNode, type HostValue, type Node } from './graph.js';

interface Drawing {
  nodes: Node[];
  dimensions: Dimensions[];
}

/** The mask of the rows that meet all the filters, or undefined if they set no condition. */
export async function maskOf(
  table: Table,
  source: string,
  filters: CheckedSelection[],
): Promise<Node | undefined> {
  if (filters.length === 0) return undefined;
  const { maskNode } = await loadPart(() => import('./mask-nodes.js'));
  return namingLackOfMemory(() => maskNode(table, source, filters));
}

/** All the items share one view, which shows all of them unless it has ranges. */
export async function glyphNodes(
  items: CheckedInput[],
  filters: CheckedSelection[],
  step: GlyphStep,
  given: CheckedView,
  share = 1,
): Promise<Drawing> {
  const glyphs = await Promise.all(items.map((item) => planGlyph(item, step)));
  const dimensions = glyphs.map((glyph) => glyph.dimensions);
  const view = await completeView(given, dimensions);
  const nodes = glyphs.map(async (glyph, i) => {
    const source = items[i].key;
    const agg = step.agg ?? (glyph.defaultValue === undefined ? count() : mean(glyph.defaultValue));
    const mask = await maskOf(glyph.table, source, filters);
    return originNode({ source, glyph, step, agg, view, share, mask });
  });
  return { nodes: await Promise.all(nodes), dimensions };
}

async function rasterNodes(
  items: CheckedInput[],
  step: AnyCheckedStep,
  checked: CheckedView,
): Promise<Drawing> {
  const definition = definitionOf(step) as Definition<'raster'>;
  const rasters = items.map((item) => definition.check(step, item));
  const dimensions = rasters.map(rasterDimensions);
  const view = await completeView(checked, dimensions);
  return {
    nodes: rasters.map((raster) => originNode({ source: raster.key, raster, step, definition, view })),
    dimensions,
  };
}

const isLinear = (view?: Pick<View, 'xScale' | 'yScale'>): boolean =>
  (view?.xScale ?? 'linear') === 'linear' && (view?.yScale ?? 'linear') === 'linear';

/** A step that fills the view from a value on the host. */
export async function addDrawing(
  { share }: Run,
  { host, filters, view: given }: Flow,
  step: AnyCheckedStep,
): Promise<Flow> {
  const items = [host.checked].flat();
  for (const item of items) checkRows(item, step.op);
  const view = checkView(given);
  const { nodes, dimensions } = isGlyph(step)
    ? await glyphNodes(items, filters, step, view, share)
    : await rasterNodes(items, step, view);
  return {
    host,
    pixels: { nodes, isList: Array.isArray(host.checked), steps: [step], isEven: isLinear(view) },
    filters: [],
    view: given,
    filled: { view, dimensions: dimensions[0] },
  };
}

function hasCoordinates(item: CheckedInput): boolean {
  if (item.kind === 'grids') return Object.values(item.grids).some(hasCoordinates);
  return item.kind === 'grid' && Boolean(item.x ?? item.y);
}

function uploaded({ checked, origin }: HostValue, step: AnyCheckedStep): BackendValue {
  const items = [checked].flat();
  return {
    nodes: items.map((item) => ({ ...uploadNode(item, step), origin })),
    isList: Array.isArray(checked),
    steps: [],
    isEven: isLinear(origin?.view) && !items.some(hasCoordinates),
  };
}

export function addPixelStep(flow: Flow, step: AnyCheckedStep, definition: Definition<'pixels'>): Flow {
  const { nodes, isList, steps, isEven } = flow.pixels ?? uploaded(flow.host, step);
  const pixels = {
    nodes: nodesAfter(step, nodes, isEven),
    isList: isList && definition.list !== 'joins',
    steps: [...steps, step],
    isEven,
  };
  return { ...flow, pixels };
}

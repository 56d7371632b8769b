// The nodes of the steps that run on the backend.
import { loadPart } from '../core/on-demand.js';
import { completeView, rasterDimensions, type Dimensions } from '../core/dimensions.js';
import type { CheckedInput } from '../core/input.js';
import { checkRows } from '../core/limits.js';
import type { CheckedSelection } from '../core/selection.js';
import { RowMap } from '../core/table/row-map.js';
import type { TaskOptions } from '../core/task.js';
import { checkView, type CheckedView, type View } from '../core/view.js';
import { definitionOf, type AnyCheckedStep, type Definition } from '../steps/definition.js';
import type { Glyph } from '../steps/glyphs/glyph.js';
import { planGlyph } from '../steps/glyphs/plan-glyph.js';
import { count, mean } from '../steps/reductions/reductions.js';
import { isGlyph, type GlyphStep } from '../steps/traits.js';
import { ownerOf, type BackendValue, type Flow, type Run } from './flow.js';
import { nodesAfter, originNode, uploadNode, type HostValue, type Node } from './graph.js';
import { maskOf } from './row-masks.js';

type GlyphRun = Pick<Run, 'runner'> & { options?: TaskOptions };

interface Drawing {
  nodes: Node[];
  dimensions: Dimensions[];
}

/** All the items share one view, which shows all of them unless it has ranges. */
export async function glyphNodes(
  run: GlyphRun,
  items: CheckedInput[],
  filters: CheckedSelection[],
  step: GlyphStep,
  given: CheckedView,
): Promise<Drawing> {
  const glyphs = await Promise.all(items.map((item) => planGlyph(item, step)));
  const dimensions = glyphs.map((glyph) => glyph.dimensions);
  const view = await completeView(given, dimensions);
  const nodes = glyphs.map(async (glyph, i) => {
    const source = items[i].key;
    const agg = step.agg ?? (glyph.defaultValue === undefined ? count() : mean(glyph.defaultValue));
    // Leaving out a row of a line changes its segments, which a mask cannot do.
    const joining = glyph.forRows ? filters.filter(({ breaksLines }) => !breaksLines) : [];
    const masking = filters.filter((filter) => !joining.includes(filter));
    const mask = await maskOf(glyph.table, source, masking);
    const drawn = joining.length > 0 ? await throughRows(run, glyph, joining) : glyph;
    const node = originNode({ source, glyph: drawn, joining, step, agg, view, mask });
    return run.runner.brushing?.replace(node, filters, run.options) ?? node;
  });
  return { nodes: await Promise.all(nodes), dimensions };
}

/** The glyph whose lines pass through only the rows that some filters keep. */
async function throughRows(
  { runner, options }: GlyphRun,
  glyph: Glyph,
  filters: CheckedSelection[],
): Promise<Glyph> {
  const { table } = glyph;
  const kept = await runner.once(
    ownerOf(table),
    `rows of ${table.key} ${JSON.stringify(filters)}`,
    async () => {
      const { selectRows } = await loadPart(() => import('./select-rows.js'));
      const rows = await selectRows(runner, table, filters, options);
      return rows.size < table.length ? new RowMap(rows.slice()) : undefined;
    },
  );
  return (kept && glyph.forRows?.(kept)) ?? glyph;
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
  run: Run,
  { host, filters, view: given }: Flow,
  step: AnyCheckedStep,
): Promise<Flow> {
  const items = [host.checked].flat();
  for (const item of items) checkRows(item, step.op);
  const view = checkView(given);
  const { nodes, dimensions } = isGlyph(step)
    ? await glyphNodes(run, items, filters, step, view)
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

// What a plot must know of a pipeline before it can choose a view.
import { rasterDimensions, type Dimensions } from '../core/dimensions.js';
import type { CheckedInput } from '../core/input.js';
import { checkRows } from '../core/limits.js';
import { definitionOf, type AnyCheckedStep } from '../steps/definition.js';
import type { Glyph } from '../steps/glyphs/glyph.js';
import { plainPoints } from '../steps/glyphs/layouts/columns.js';
import { planGlyph } from '../steps/glyphs/plan-glyph.js';
import { fillsView, isGlyph } from '../steps/traits.js';

/** One item of what is drawn. Grids and images have no glyph, unless a step draws their cells as shapes. */
export interface OutlinePart {
  dimensions: Dimensions;
  glyph?: Glyph;
}

export async function partsOf(item: CheckedInput, step: AnyCheckedStep): Promise<OutlinePart[]> {
  checkRows(item, step.op);
  const glyph = await glyphOf(item, step);
  if (glyph) return [{ dimensions: glyph.dimensions, glyph }];
  if (item.kind === 'grid' || item.kind === 'image') return [{ dimensions: rasterDimensions(item) }];
  const grids = item.kind === 'grids' ? Object.values(item.grids) : [];
  return grids.map((grid) => ({ dimensions: rasterDimensions(grid) }));
}

async function glyphOf(item: CheckedInput, step: AnyCheckedStep): Promise<Glyph | undefined> {
  const definition = definitionOf(step);
  const axes = definition.kind === 'host' ? definition.viewAxes?.(step) : undefined;
  if (axes && item.kind === 'table') return plainPoints(item, axes.x, axes.y);
  return isGlyph(step) ? planGlyph(item, step) : undefined;
}

/** Whether a step gives a new value on the host. One that fills the view counts as drawing. */
export const endsOnHost = (step: AnyCheckedStep): boolean =>
  definitionOf(step, 'webgpu').kind === 'host' && !fillsView(step);

/** Whether a region of the axes after it still says which of the input's rows to select. */
export function keepsColumns(step: AnyCheckedStep): boolean {
  const definition = definitionOf(step, 'webgpu');
  if (definition.kind !== 'host' || fillsView(step)) return true;
  return definition.gives === 'rows' || (definition.gives === 'table' && definition.keepsAxes === true);
}

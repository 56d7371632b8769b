// For the elements that do not yet compile their steps.
import { rasterDimensions } from '../core/dimensions.js';
import { PixelfoldError } from '../core/errors.js';
import { checkInput } from '../core/input.js';
import { checkRows } from '../core/limits.js';
import { Answers } from '../core/not-yet.js';
import type { Glyph } from '../steps/glyphs/glyph.js';
import { plainPoints } from '../steps/glyphs/layouts/columns.js';
import { glyphDefinitionOf, inputFor, sourceGlyph } from '../steps/glyphs/plan-glyph.js';
import { isGlyphStep, splitSteps } from '../steps/registry.js';

const answers = new Answers();

export function outline(input: unknown, steps: unknown): (Pick<Glyph, 'dimensions'> & Partial<Glyph>)[] {
  const [first] = Array.isArray(steps) && steps.length === 0 ? [] : splitSteps(steps).rest;
  if (!first)
    throw new PixelfoldError(
      'invalid-step',
      'A plot needs steps that end in one image. Add shade(), or stack() for a list.',
    );
  return [checkInput(input)].flat().flatMap((item) => {
    checkRows(item, first.op);
    if (isGlyphStep(first)) {
      const definition = glyphDefinitionOf(first);
      const own = inputFor(item, first, definition);
      if (own.kind === 'table' && own.source) return [sourceGlyph(own, first)];
      if (own.kind === 'table' && first.op === 'points' && first.x && first.y && !first.geometry)
        return [plainPoints(own, first.x, first.y)];
      return [answers.get(first.op, () => definition.load(first)).layOut(own, first)];
    }
    if (first.op === 'kde2d' && item.kind === 'table') return [plainPoints(item, first.x, first.y)];
    const rasters =
      item.kind === 'grids'
        ? Object.values(item.grids)
        : item.kind === 'grid' || item.kind === 'image'
          ? [item]
          : [];
    return rasters.map((raster) => ({ dimensions: rasterDimensions(raster) }));
  });
}

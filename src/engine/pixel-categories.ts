// For hover over a picture that was aggregated without layers: counts the categories of one pixel.
import { binningsOf } from '../core/binning.js';
import { storesOf } from '../core/stored.js';
import { fromFraction, type FullView } from '../core/view.js';
import { aggregation } from '../steps/glyphs/aggregate.js';
import { planParts } from '../steps/glyphs/scene.js';
import { planWithoutLayers } from '../steps/reductions/category-plan.js';
import { planReduction } from '../steps/reductions/plan.js';
import type { Origin, Pixel, PixelCategories } from './graph.js';
import type { Runner } from './runner.js';

/** A view that holds the pixel with room to spare, or the whole view if rounding leaves that in doubt. */
function viewAround(view: FullView, { column, row }: Pixel): FullView {
  const [across, up] = binningsOf(view);
  const axes = [
    { binning: across, place: column, range: view.xRange },
    { binning: up, place: row, range: view.yRange },
  ];
  const [xRange, yRange] = axes.map(({ binning, place, range }): [number, number] => {
    const { bins, scale, reversed } = binning;
    if (place < 2 || place > bins - 3) return range;
    const [from, to] = [place - 1, place + 1].map((beside) =>
      fromFraction((beside + 0.5) / bins, range, scale),
    );
    const placeOf = (value: number): number =>
      reversed ? bins - 1 - binning.binOf(value) : binning.binOf(value);
    return placeOf(from) === place - 1 && placeOf(to) === place + 1 ? [from, to] : range;
  });
  return { ...view, width: 1, height: 1, xRange, yRange };
}

export async function categoriesAt(
  runner: Runner,
  { glyph, agg, step, view, mask }: Extract<Origin, { glyph: unknown }>,
  pixel: Pixel,
): Promise<PixelCategories> {
  const layered = planReduction(glyph, agg, step.op);
  const categories = layered.groups?.labels ?? [];
  const layers = categories.length;
  const plan = planWithoutLayers(layered, {
    kind: 'onePixel',
    pixel: pixel.row * view.width + pixel.column,
    layers,
  });
  const primitives = glyph.primitives(view).map((each) => runner.indexed(each));
  const parts = planParts(primitives, view, plan, mask !== undefined).map((part, i) => {
    if (part.primitives.kind !== 'points' || !part.primitives.blocks) return part;
    // They are binned as in the whole view, but only the blocks near the pixel are read.
    const [{ visible }] = planParts([primitives[i]], viewAround(view, pixel), plan, mask !== undefined);
    return { ...part, visible };
  });
  const scene = { parts, view, plan, rows: glyph.table.length };
  const bytes = await runner.request(async (batch, evaluate) => {
    const { store } = await batch.record(aggregation, scene, mask && storesOf(await evaluate(mask)));
    return batch.read(store, 0, 4 * layers);
  });
  return { categories, counts: new Uint32Array(bytes) };
}

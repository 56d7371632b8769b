// A `by` has a layer for each category, but a step that only mixes the categories' colours needs just their sums. This
// rewrites such a pipeline to aggregate those.
import { derive } from '../core/derived.js';
import { labelsOf } from './column-facts.js';
import { asGiven, definitionOf, markChecked, type AnyCheckedStep } from './definition.js';
import { isPointLike, primitiveCount, type Glyph } from './glyphs/glyph.js';
import { measureOf } from './reductions/properties.js';
import { FEW_CATEGORIES, packForMix } from './reductions/states/mix.js';
import type { GlyphStep } from './traits.js';

/** The colours of up to this many samples add up to less than 2^32. */
const MAX_SPREAD_SAMPLES = 2 ** 24;
const LINEAR = { xScale: 'linear', yScale: 'linear' } as const;

export interface Mixing {
  /** All the steps, rewritten. */
  steps: AnyCheckedStep[];
  /** The place of the step that colours the sums. */
  end: number;
  layers: number;
  /** How many pixels a sample may reach through the steps in between. */
  reach: number;
  /** Whether the picture is the same only if some pixel lacks some category. */
  needsEmptyCell: boolean;
}

const rewritten = (step: AnyCheckedStep, options: object): AnyCheckedStep =>
  markChecked({ ...step, ...options }, definitionOf(step), asGiven(step));

/** For each of the leading steps that only add cells up, how many it adds into one. */
function leadingSums(steps: readonly AnyCheckedStep[]): number[] {
  const counts: number[] = [];
  for (const step of steps) {
    const definition = definitionOf(step);
    const count = definition.kind === 'pixels' ? definition.cellsAdded?.(step) : undefined;
    if (count === undefined) break;
    counts.push(count);
  }
  return counts;
}

const product = (factors: number[]): number => factors.reduce((a, b) => a * b, 1);

/** Those steps add word by word, and would lose a carry. A data source has no known number of rows. */
function canSpread(glyph: Glyph, cellsAdded: number[]): boolean {
  if (glyph.table.source) return false;
  let samples = 0;
  for (const primitives of glyph.primitives(LINEAR)) {
    // A point is in only one of the cells that the first step adds up. An area may fill a column twice.
    const most = isPointLike(primitives) ? product(cellsAdded.slice(1)) : 2 * product(cellsAdded);
    samples += most * primitiveCount(primitives);
  }
  return samples <= MAX_SPREAD_SAMPLES;
}

/** Only whole counts are linear in the rows. An antialiased line counts its coverage. */
function countsByCategory({ agg }: GlyphStep, { smooth }: Glyph): boolean {
  if (agg?.type !== 'by' || smooth) return false;
  const inner = agg.reduction ?? { type: 'count' };
  if (inner.type === 'by' || inner.type === 'summary') return false;
  const measure = measureOf(inner);
  return measure.kind === 'count' && !measure.once;
}

/** `glyph` is what the first step draws. Undefined if the steps need the layers, or there are only a few. */
export async function planMixing(
  glyph: Glyph,
  [first, ...later]: readonly [GlyphStep, ...AnyCheckedStep[]],
  signal?: AbortSignal,
): Promise<Mixing | undefined> {
  const { agg } = first;
  if (agg?.type !== 'by' || !countsByCategory(first, glyph)) return undefined;
  const cellsAdded = leadingSums(later);
  const last = later.at(cellsAdded.length);
  const definition = last && definitionOf(last);
  const shading = definition?.kind === 'pixels' ? definition.shading : undefined;
  if (!last || !shading?.mixer) return undefined;
  const labels = await labelsOf(glyph.table, agg, first.op, signal);
  if (labels.length <= FEW_CATEGORIES) return undefined;
  if (cellsAdded.length > 0 && !canSpread(glyph, cellsAdded)) return undefined;

  // A plot draws the same steps in every frame, and choosing thousands of colours takes a while.
  const mixer = await derive([labels, first, last], 'mixer', async () => {
    const found = await shading.mixer?.(last, labels);
    if (!found) return undefined;
    const colors = found.colors.map(packForMix);
    const ends = [rewritten(first, { agg: { ...agg, colors } }), rewritten(last, found.options)];
    return { ends, needsEmptyCell: found.needsEmptyCell };
  });
  if (!mixer) return undefined;
  return {
    steps: [mixer.ends[0], ...later.with(cellsAdded.length, mixer.ends[1])],
    end: 1 + cellsAdded.length,
    layers: labels.length,
    reach: product(cellsAdded),
    needsEmptyCell: mixer.needsEmptyCell,
  };
}

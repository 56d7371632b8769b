// Questions about a checked step, answered from its definition.
import { loadPart } from '../core/on-demand.js';
import type { CheckedSelection } from '../core/selection.js';
import { remember } from '../core/util.js';
import type { Defined, Signature } from './builder.js';
import { definitionOf, type AnyCheckedStep, type StepWith } from './definition.js';
import type { Reduction } from './reductions/reductions.js';

export type FilterStep = AnyCheckedStep & CheckedSelection;

/** With the options that mean the same in every glyph that has them. */
export interface GlyphStep extends AnyCheckedStep {
  agg?: Reduction;
  geometry?: string;
  lineWidth?: number;
  group?: string;
  axis?: 0 | 1;
  xPlaces?: Record<string, number>;
  yPlaces?: Record<string, number>;
}

/** Whether it is the step that this builder makes. */
export const isStep = <S extends Signature>(
  step: AnyCheckedStep | undefined,
  builder: Defined<S>,
): step is { op: S['op'] } & StepWith<S['options']> => step?.op === builder.definition.op;

export const isFilter = (step: AnyCheckedStep): step is FilterStep => definitionOf(step).kind === 'filter';

export const isGlyph = (step: AnyCheckedStep): step is GlyphStep => definitionOf(step).kind === 'glyph';

/** Whether it makes a grid or an image of the view's size and ranges. */
export function fillsView(step: AnyCheckedStep): boolean {
  const definition = definitionOf(step);
  if (definition.kind === 'host') return definition.viewAxes !== undefined;
  return definition.kind === 'glyph' || definition.kind === 'raster';
}

/** Whether it colours or spreads pixels for the eye, so that they are no longer the data's values. */
export function isPainting(step: AnyCheckedStep): boolean {
  const definition = definitionOf(step);
  return definition.kind === 'pixels' && (definition.gives === 'image' || !definition.calculatesCells);
}

/** Whether it belongs with a plot's view, rather than being run once for all plots. */
export function dependsOnView(step: AnyCheckedStep): boolean {
  if (fillsView(step) || isPainting(step)) return true;
  const definition = definitionOf(step, 'cpu');
  const parts = 'viewParts' in definition ? definition.viewParts?.(step) : undefined;
  return parts !== undefined && parts.length > 0;
}

/** Whether a grid's values are no longer in their column's unit after it. */
export function changesUnit(step: AnyCheckedStep): boolean {
  const definition = definitionOf(step);
  return definition.kind === 'pixels' && definition.calculatesCells === true && !definition.keepsUnit;
}

/** The filters that lead some steps, and the steps after them. */
export function leadingFilters<Step extends AnyCheckedStep>(
  steps: readonly Step[],
): { filters: (Step & FilterStep)[]; rest: Step[] } {
  const filters: (Step & FilterStep)[] = [];
  for (const step of steps) {
    if (!isFilter(step)) break;
    filters.push(step);
  }
  return { filters, rest: steps.slice(filters.length) };
}

const loaded = new WeakMap<AnyCheckedStep, unknown>();

/** A step's code on the host. It is kept with the step, so that a plan that is drawn again does not import again. */
export async function codeOf<Code>(
  step: AnyCheckedStep,
  definition: { load(step: AnyCheckedStep): Promise<Code> },
): Promise<Code> {
  const code = remember(loaded, step, () => loadPart(() => definition.load(step))) as Promise<Code>;
  try {
    return await code;
  } catch (error) {
    loaded.delete(step);
    throw error;
  }
}

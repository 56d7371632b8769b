// The pipeline that a layer's attributes stand for.
import type { Category } from '../../../core/table/categories.js';
import { isRecord } from '../../../core/util.js';
import { PixelfoldError } from '../../../core/errors.js';
import { imageSchemas, MAX_SPREAD } from '../../../steps/image/options.js';
import { checkInput } from '../../../core/input.js';
import { OptionPath } from '../../../core/options/schema.js';
import { measuredColumn, type Reduction } from '../../../steps/reductions/reductions.js';
import { calculatesCells, definitionNamed, schemas, type SourceOp } from '../../../steps/registry.js';
import type { Labels } from '../../data/labels.js';
import { layerShadeSchema } from '../layer-options.js';
import type { SharedColors } from '../../plot/shared-colors.js';
import { optionsFrom } from '../../shared/properties.js';

/** shade's default runs from light to dark, which on a dark page would hide the densest places. */
const DARK_PAGE_COLORS = ['#2c4a9e', '#4fb4f0', '#f2fbff'];

interface Context {
  op: SourceOp;
  spread: number | 'auto' | 'none';
  input: unknown;
  pixelRatio: number;
  dark: boolean;
  /** Defaults for the first step and for shade. */
  first?: object;
  shade?: object;
  /** Options of the first step that no attribute changes. */
  fixed?: object;
}

export function layerSteps(
  layer: Element,
  { op, spread, input, pixelRatio, dark, ...given }: Context,
): unknown[] {
  const first: Record<string, unknown> = {
    op,
    ...given.first,
    ...optionsFrom(layer, schemas[op]),
    ...given.fixed,
  };
  if (typeof first.lineWidth === 'number') first.lineWidth *= pixelRatio;
  const defaults = {
    rescaleDiscreteLevels: layerShadeSchema.rescaleDiscreteLevels.fallback,
    ...(dark && { cmap: DARK_PAGE_COLORS }),
    ...(optionsFrom(layer, { agg: true }).agg && 'agg' in (given.first ?? {}) ? {} : given.shade),
  };
  const [inputSteps, gridSteps] = ['inputSteps', 'gridSteps'].map((name) => {
    const list = optionsFrom(layer, { [name]: true })[name] ?? [];
    return Array.isArray(list)
      ? list
      : new OptionPath('invalid-option', layer.localName, name).expected('an array of steps', list);
  });
  const shade = { op: 'shade', ...defaults, ...optionsFrom(layer, imageSchemas.shade) };
  const steps = [...inputSteps, first, ...gridSteps];
  if (!endsInImage(input, steps)) steps.push(shade);
  if (spread === 'none' || spread === 0) return steps;
  const scaled = (radius: number, most: number): number => Math.min(Math.round(radius * pixelRatio), most);
  return [
    ...steps,
    spread === 'auto'
      ? { op: 'dynspread', maxPx: scaled(3, MAX_SPREAD / 2) }
      : { op: 'spread', px: scaled(spread, MAX_SPREAD) },
  ];
}

/** The steps are not checked yet. One that is not known changes nothing here, and is reported later. */
function endsInImage(input: unknown, steps: unknown[]): boolean {
  let isImage = [checkInput(input)].flat()[0].kind === 'image';
  for (const step of steps) {
    const gives = isRecord(step) ? definitionNamed(String(step.op))?.gives : undefined;
    if (gives === 'image' || gives === 'grid') isImage = gives === 'image';
  }
  return isImage;
}

interface ScaleContext {
  shared: SharedColors;
  categories?: Category[];
  reduction?: Reduction;
  labels: Labels;
}

/** Gives shading the range of its column, or the range and the colours that it shares with other layers. */
export function withScale(
  steps: unknown[],
  { shared, categories, reduction, labels }: ScaleContext,
): unknown[] {
  // After a step such as normalize, the values are no longer in their column's unit.
  const keepsUnit = !steps.some((step) => isRecord(step) && calculatesCells(String(step.op)));
  return steps.map((step) => {
    if (!isRecord(step) || step.op !== 'shade') return step;
    if (reduction?.type === 'by') return { colorKey: categories && shared.colorKey(categories), ...step };
    const own = keepsUnit ? labels.span(measuredColumn(reduction)) : undefined;
    if (shared.name === undefined) return own ? { span: own, ...step } : step;
    if (step.how === 'eq_hist') {
      throw new PixelfoldError(
        'invalid-option',
        'scale: eq_hist ranks each picture on its own, so it cannot be shared. Use log, cbrt or linear.',
      );
    }
    return {
      how: !reduction || reduction.type === 'count' ? 'log' : 'linear',
      span: own ?? shared.span,
      ...step,
    };
  });
}

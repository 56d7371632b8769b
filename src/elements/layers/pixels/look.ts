// The colours of a layer that aggregates into pixels, where its options leave them open.
import { parseColor } from '../../../core/color/color.js';
import { defaultCategoryColor } from '../../../core/color/colormaps.js';
import type { PixelfoldError } from '../../../core/errors.js';
import { OptionPath } from '../../../core/options/schema.js';
import { extentOf, labelsOf } from '../../../steps/column-facts.js';
import { by, mean } from '../../../steps/reductions/reductions.js';
import type { Layer } from '../../contracts.js';
import { hasColumn } from '../../data/conditions.js';
import { loadRefit } from '../life/load-refit.js';
import type { PrepareTask } from '../life/tasks.js';
import type { StepDefaults } from './layer-steps.js';
import type { PipelineOptions } from './pipeline.js';

type Given = Record<string, unknown>;
export type Look = Pick<StepDefaults, 'first' | 'shade'>;

/** More colours than this cannot be told apart. */
export const MAX_SERIES = 20;

const hasAny = (given: Given, names: string[]): boolean => names.some((name) => given[name] !== undefined);

/** Whether nothing says what its colours are to be or to mean, apart from `color` and `colorKey`. */
export const isOpen = (given: Given): boolean =>
  given.look !== 'density' && !hasAny(given, ['cmap', 'agg', 'steps', 'gridSteps', 'center']);

/** Whether an option asks for something that only pixels have, however few the rows are. */
export const asksForPixels = (given: Given): boolean =>
  !isOpen(given) || hasAny(given, ['how', 'span', 'minAlpha', 'spread', 'colorBaseline', 'selector']);

/** Whether the layer has one colour, which the plot may choose. */
export const needsColor = (layer: Layer, given: Given): boolean =>
  isOpen(given) && !hasAny(given, ['color', 'colorKey']) && layer.colors.name === undefined;

/** A lone row must be plain to see, but the edges of a smooth line must stay faint. */
const minAlphaFor = ({ lineWidth }: Given): number => (lineWidth ? 40 : 120);

export const inOneColor = (color: string, given: Given): Look => ({
  shade: { cmap: color, minAlpha: minAlphaFor(given) },
});

/** What `color` stands for, or without it the layer's turn in the plot's palette. */
export async function lookOf(layer: Layer, task: PrepareTask<PipelineOptions>): Promise<Look> {
  const { options, given, table, signal } = task;
  const { color } = options;
  if (color === undefined) {
    const { turn } = layer.renderContext;
    return turn !== undefined && layer.turns ? inOneColor(defaultCategoryColor(turn), given) : {};
  }
  if (!(table && hasColumn(table, color)) && parseColor(color)) return inOneColor(color, given);
  if (!table)
    return new OptionPath('invalid-option', layer.localName, 'color').expected('a CSS colour', color);
  const { type } = table.column(color, layer.localName);
  if (type !== 'number' && type !== 'time') return { first: { agg: by(color) } };
  const refit = await loadRefit(task);
  const { min, max } = await (refit?.keptExtent(task, color) ??
    extentOf(table, color, layer.localName, signal));
  const [low, high] = layer.labels.span(color) ?? [min, max];
  const span = low < high && layer.colors.name === undefined ? [low, high] : undefined;
  return { first: { agg: mean(color) }, shade: { cmap: 'viridis', how: 'linear', span } };
}

/** A colour for each `group`, if they are few. */
export async function lookOfGroups(
  layer: Layer,
  { given, table, signal }: PrepareTask<PipelineOptions>,
): Promise<(Look & { count: number }) | undefined> {
  const { group, color } = given;
  if (typeof group !== 'string' || color !== undefined || !isOpen(given)) return undefined;
  if (!table || !hasColumn(table, group)) return undefined;
  try {
    const { length: count } = await labelsOf(table, by(group), layer.localName, signal, MAX_SERIES);
    if (count < 2 || count > MAX_SERIES + 1) return undefined;
    return { first: { agg: by(group) }, shade: { minAlpha: minAlphaFor(given) }, count };
  } catch (error) {
    if ((error as PixelfoldError).code === 'too-large') return undefined;
    throw error;
  }
}

export const isNames = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((each) => typeof each === 'string');

/** The `y` columns, if each is a line down the rows that is to have a colour of its own. */
export function seriesNames(given: Record<string, unknown>): string[] | undefined {
  const { x, y, yStack, yError, axis, color } = given;
  if (!isNames(y) || y.length < 2 || y.length > MAX_SERIES || new Set(y).size < y.length) return undefined;
  const fits = (other: unknown): boolean =>
    !Array.isArray(other) || (isNames(other) && [1, y.length].includes(other.length));
  const runsDown = axis !== 1 && [x, yStack, yError].every(fits);
  return runsDown && color === undefined && isOpen(given) ? y : undefined;
}

// What a layer that aggregates into pixels prepares: its checked steps, and what they draw.
import type { PixelfoldError } from '../../../core/errors.js';
import { isSource } from '../../../core/input.js';
import { loadPart } from '../../../core/on-demand.js';
import type { Checked } from '../../../core/options/schema.js';
import type { CheckedSelection } from '../../../core/selection.js';
import { asSteps } from '../../../steps/table/filter-steps.js';
import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import { remember } from '../../../core/util.js';
import type { FullView } from '../../../core/view.js';
import type { Outline } from '../../../engine/plan.js';
import { labelsOf } from '../../../steps/column-facts.js';
import type { Declaration } from '../../../steps/definition.js';
import type { Glyph } from '../../../steps/glyphs/glyph.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import { checkSteps, type CheckedStep } from '../../../steps/registry.js';
import { AXES, type Layer } from '../../contracts.js';
import { hasColumn } from '../../data/conditions.js';
import { sharedEngine } from '../../data/engine.js';
import { contentAlong } from '../layer-axis.js';
import type { pipelineSchema } from '../layer-options.js';
import { loadRefit } from '../life/load-refit.js';
import type { PrepareTask } from '../life/tasks.js';
import { axisColumnsOf } from './glyph-selection.js';
import { layerSteps, type StepDefaults } from './layer-steps.js';
import type { TextAxes } from './text-axes.js';

export type PipelineOptions = Checked<typeof pipelineSchema>;

export interface Pipeline {
  /** The checked steps, without the layer's filters, for pixels that are `scale` as many each way as the view's. */
  stepsAt(scale: number): CheckedStep[];
  /** The same for other defaults, such as those of one series. */
  stepsWith(other: Partial<StepDefaults>): Pipeline['stepsAt'];
  outline: Outline;
  /** The rows that the link and the controls go by. There are none if no shapes are drawn. */
  table?: Table;
  /** Set if the shapes are the input's own rows, in memory. Markers, taps and searches need those. */
  glyph?: Glyph;
  /** Set if a region of the axes says which of the input's rows to select. */
  selectsBy?: Glyph;
  /** The filters that lead a user's own steps, if `glyph` is set. They count as the layer's. */
  stepFilters: CheckedSelection[];
  reduction?: Reduction;
  /** Those of a `by`, if the layer shares its colours. */
  categories?: Category[];
  /** Set if a column of text lies along an axis. */
  textAxes?: TextAxes;
  axes: Layer['contents'];
  /** Set if its bins are to fit the steps of its columns. */
  fitsBins?: boolean;
  /** Set if its rows are a pyramid in files: the view on that one's lattice which stands for a view. */
  snap?(view: FullView): FullView;
}

export async function preparePipeline(
  layer: Layer,
  step: Declaration,
  defaults: StepDefaults,
  task: PrepareTask<PipelineOptions>,
): Promise<Pipeline> {
  const { options, given, input, table: rows, filters, context, signal } = task;
  const description = { name: layer.localName, step, given, input, dark: context.dark };
  const withSpread = { ...defaults, spread: options.spread ?? defaults.spread };
  const unchecked = (scale: number, other?: Partial<StepDefaults>): unknown[] =>
    layerSteps(description, { ...withSpread, ...other }, scale * context.pixelRatio);
  const engine = await sharedEngine();
  const plan = await engine.compile(input, [...asSteps(filters), ...unchecked(1)], { signal });
  let textAxes: TextAxes | undefined;
  const placed = (steps: CheckedStep[]): CheckedStep[] => textAxes?.placed(steps) ?? steps;
  const outline = await plan.outline({ signal }).catch(async (error: PixelfoldError) => {
    // Most plots have no text along their axes, and need not load the code for it.
    if (error.code !== 'column-type') throw error;
    const { TextAxes } = await loadPart(() => import('./text-axes.js'));
    textAxes = await TextAxes.of(layer, plan, task);
    if (!textAxes) throw error;
    return (await engine.compile(input, textAxes.placed(plan.steps), { signal })).outline({ signal });
  });
  const ownSteps = placed(plan.steps.slice(filters.length));
  const checked = new Map([[1, ownSteps]]);

  const [first] = outline.steps;
  const shapes = outline.parts[0]?.glyph;
  const glyph = outline.plan.input === input && !isSource(input) ? shapes : undefined;
  const table = glyph?.table ?? (shapes && rows);
  // While a file is arriving, the columns that only hover needs may be still to come.
  if (!layer.dataLoader.loading) checkHoverColumns(layer.localName, options, outline);

  const reduction = shapes && 'agg' in first ? (first.agg as Reduction | undefined) : undefined;
  const sharesCategories = shapes && reduction?.type === 'by' && layer.colors.name !== undefined;
  const categories = sharesCategories ? await labelsOf(shapes.table, reduction, first.op, signal) : undefined;

  const columns = shapes && outline.keepsColumns ? axisColumnsOf(first, shapes.table) : {};
  const names = Object.values(columns);
  const areOfInput = table && names.length > 0 && names.every((name) => hasColumn(table, name));
  const selectsBy = glyph ?? (areOfInput ? shapes : undefined);
  const [x, y] = AXES.map(
    (axis) =>
      textAxes?.contentOf(axis, selectsBy && columns[axis]) ??
      contentAlong(
        outline.parts.map(({ dimensions }) => dimensions[axis]),
        selectsBy && columns[axis],
      ),
  );
  const axes = outline.parts.length > 0 ? { x, y } : {};
  const refit = await loadRefit(task);
  return {
    stepsAt: (scale) => remember(checked, scale, () => placed(checkSteps(unchecked(scale)))),
    stepsWith(other) {
      const known = new Map<number, CheckedStep[]>();
      return (scale) => remember(known, scale, () => placed(checkSteps(unchecked(scale, other))));
    },
    outline,
    table,
    glyph,
    selectsBy,
    stepFilters: glyph ? outline.filters.slice(filters.length) : [],
    reduction,
    categories,
    textAxes,
    axes: refit ? await refit.refittedAxes(axes, task, ownSteps) : axes,
  };
}

function checkHoverColumns(
  owner: string,
  { selector, key, fields = [] }: PipelineOptions,
  { parts }: Outline,
): void {
  const names = [selector?.column, key, ...fields.map(({ column }) => column)].filter(
    (name) => name !== undefined,
  );
  for (const { glyph } of parts) for (const name of names) glyph?.table.column(name, owner);
}

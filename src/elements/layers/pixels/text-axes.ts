// Columns of text along a layer's axes. Each category has the place that the plot's axis gives it.
import type { Point, CheckedSelection } from '../../../core/selection.js';
import { ArrowColumn } from '../../../core/table/arrow-column.js';
import { displayedCategories, inDisplayOrder } from '../../../core/table/category-order.js';
import type { Column } from '../../../core/table/column.js';
import type { Range } from '../../../core/options/types.js';
import { Table } from '../../../core/table/table.js';
import type { Plan } from '../../../engine/plan.js';
import { definitionOf, withOptions } from '../../../steps/definition.js';
import { textCoordinates } from '../../../steps/glyphs/layouts/places.js';
import type { CheckedStep } from '../../../steps/registry.js';
import { isGlyph, leadingFilters } from '../../../steps/traits.js';
import { AXES, type Axis, type AxisContent, type Layer, type Region } from '../../contracts.js';
import { sharedCategories } from '../layer-axis.js';
import { loadRefit } from '../life/load-refit.js';
import type { PrepareTask } from '../life/tasks.js';
import { boxOf } from '../region-selection.js';

const MAX_CATEGORIES = 10_000;
/** So many numbers that are written as text, and no more, may be meant as names: years, or postal codes. */
const MAX_NUMERALS = 50;

interface TextAxis {
  column: string;
  /** From the start of the axis. */
  names: string[];
  places: Map<string, number>;
}

type Columns = Partial<Record<Axis, string>>;

/** A stray word makes a column of numbers text. That must stay an error, and not become an axis of numerals. */
function holdsNames(column: Column): boolean {
  if (column.ordered) return true;
  if (column instanceof ArrowColumn && column.parseWarning) return false;
  const labels = displayedCategories(column).filter((label) => label !== null);
  const numerals = labels.map(Number).filter((value) => !Number.isNaN(value));
  if (2 * numerals.length < labels.length) return labels.length <= MAX_CATEGORIES;
  return (
    numerals.length === labels.length && labels.length <= MAX_NUMERALS && numerals.every(Number.isInteger)
  );
}

/** Undefined unless all these columns hold names. The axis has the categories of `spanned`, which are rows of the table. */
export function textAxisOf(
  layer: Layer,
  axis: Axis,
  columnNames: string[],
  table: Table,
  spanned = table,
): TextAxis | undefined {
  const columnsIn = (rows: Table): Column[] => columnNames.map((name) => rows.column(name, layer.localName));
  const columns = columnsIn(table);
  if (table.source || !columns.every((each) => each.type === 'text' && holdsNames(each))) return undefined;

  const [column] = columnNames;
  const present = new Set(
    columnsIn(spanned)
      .flatMap(displayedCategories)
      .filter((label) => label !== null),
  );
  const categories = inDisplayOrder(present, columns[0]);
  // Along y, the first category is at the top.
  if (axis === 'y') categories.reverse();
  const names = categories.map((category) => layer.labels.category(column, category));
  // Until the plot has heard of these names, they keep their own order.
  const shared = new Map(layer.renderContext.categories[axis]?.map((name, place) => [name, place]));
  const places = new Map(categories.map((category, i) => [String(category), shared.get(names[i]) ?? i]));
  return { column, names, places };
}

/** Where a line of constant x (0) or y (1) lies inside a polygon, along the other axis. */
function stretchesInside(polygon: Point[], fixed: 0 | 1, at: number): Range[] {
  const crossings = polygon.flatMap((from, i) => {
    const to = polygon[(i + 1) % polygon.length];
    if (from[fixed] > at === to[fixed] > at) return [];
    const share = (at - from[fixed]) / (to[fixed] - from[fixed]);
    return from[1 - fixed] + share * (to[1 - fixed] - from[1 - fixed]);
  });
  crossings.sort((a, b) => a - b);
  return crossings.flatMap((low, i): Range[] => (i % 2 === 0 ? [[low, crossings[i + 1]]] : []));
}

export class TextAxes {
  readonly #axes: Partial<Record<Axis, TextAxis>>;

  /** Undefined unless the plan draws rows in memory, with text along an axis. */
  static async of(layer: Layer, plan: Plan, task: PrepareTask<unknown>): Promise<TextAxes | undefined> {
    const { signal } = task;
    const { steps, checkedInput: table } = await plan.advance({ signal }, 'axes');
    const { filters, rest } = leadingFilters(steps);
    const [step] = rest;
    if (!(table instanceof Table) || table.source || !step || !isGlyph(step)) return undefined;
    const spanned = await (await loadRefit(task))?.keptRows(table, { ...task, filters });
    const { options } = definitionOf(step);
    const [x, y] = AXES.map((axis) => {
      if (!(`${axis}Places` in options) || step[`${axis}Places`]) return undefined;
      const names = textCoordinates(step, table, axis).map(([, name]) => name);
      const cornerCount = `${axis}0` in options ? 2 : 1;
      return names.length === cornerCount ? textAxisOf(layer, axis, names, table, spanned) : undefined;
    });
    return x || y ? new TextAxes({ x, y }) : undefined;
  }

  private constructor(axes: Partial<Record<Axis, TextAxis>>) {
    this.#axes = axes;
  }

  /** The same steps, with the places of the categories. */
  placed(steps: readonly CheckedStep[]): CheckedStep[] {
    const entries = Object.entries(this.#axes).flatMap(([axis, text]) =>
      text ? [[`${axis}Places`, Object.fromEntries(text.places)]] : [],
    );
    return steps.map((step) => (isGlyph(step) ? withOptions(step, Object.fromEntries(entries)) : step));
  }

  /** `column` is the one by which gestures select, if they do. */
  contentOf(axis: Axis, column: string | undefined): AxisContent | undefined {
    const text = this.#axes[axis];
    return text && { ...sharedCategories(text.column, text.names), column };
  }

  /** The rows whose values in these columns lie in a region. Text is selected by its values, which hold in any table. */
  selectionOf(region: Region, columns: Columns): CheckedSelection {
    if (!('lasso' in region) || !columns.x || !columns.y) return this.#inBox(boxOf(region), columns);
    const axis = this.#axes.x ? 'x' : 'y';
    const other = axis === 'x' ? 'y' : 'x';
    const parts = [...(this.#axes[axis]?.places.values() ?? [])].flatMap((place) =>
      stretchesInside(region.lasso, axis === 'x' ? 0 : 1, place).map((stretch) =>
        this.#inBox({ [axis]: [place, place], [other]: stretch }, columns),
      ),
    );
    return parts.length > 0 ? { or: parts } : { values: { [columns[axis] as string]: [] } };
  }

  /** The stretch of an axis that some categories take up. */
  rangeOf(axis: Axis, categories: unknown[]): Range | undefined {
    const places = categories.flatMap((category) => this.#axes[axis]?.places.get(String(category)) ?? []);
    return places.length > 0 ? [Math.min(...places) - 0.4, Math.max(...places) + 0.4] : undefined;
  }

  #inBox(box: Partial<Record<Axis, Range>>, columns: Columns): CheckedSelection {
    const parts = AXES.flatMap((axis): CheckedSelection[] => {
      const name = columns[axis];
      const range = box[axis];
      const text = this.#axes[axis];
      if (name === undefined || !range) return [];
      if (!text) return [{ ranges: { [name]: range } }];
      const inside = [...text.places].filter(([, place]) => range[0] <= place && place <= range[1]);
      return [{ values: { [name]: inside.map(([category]) => category) } }];
    });
    if (columns.x === columns.y) return { and: parts };
    const [first = {}, second = {}] = parts;
    return { ...first, ...second, ...(first.values && { values: { ...first.values, ...second.values } }) };
  }
}

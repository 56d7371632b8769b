import { css, html, nothing, type PropertyDeclarations } from 'lit';
import { columnsDimension } from '../../../steps/glyphs/layouts/columns.js';
import { placesColumn } from '../../../steps/glyphs/layouts/places.js';
import { pointsInView } from '../../../steps/glyphs/spatial/near.js';
import { copiesOf } from '../../../core/longitudes.js';
import type { Numbers } from '../../../core/table/numbers.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { Table } from '../../../core/table/table.js';
import { color } from '../../../core/color/color.js';
import { boundToNumber, choice, integer, number, text, type Bound } from '../../../core/options/types.js';
import {
  defaulted,
  optional,
  OptionPath,
  type Checked,
  type Given,
  type OptionType,
} from '../../../core/options/schema.js';
import { coordinate } from '../../../core/selection.js';
import { toFraction } from '../../../core/view.js';
import type { Axis, AxisContent } from '../../contracts.js';
import { cssColor, percent } from '../../shared/format.js';
import { refits } from '../life/load-refit.js';
import { keptRows, refitted } from '../life/refit.js';
import { MarkupSurface, type RenderMarkup } from '../life/surfaces.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { optionOf, propertiesOf } from '../../shared/properties.js';
import { contentAlong, sharedCategories, type Axes } from '../layer-axis.js';
import { LayerElement } from '../layer.js';
import { tableOf, type ComputeTask, type Frame, type PrepareTask, type Scope } from '../life/tasks.js';
import { textAxisOf } from '../pixels/text-axes.js';
import { formatCell } from '../../../core/format/cells.js';

const isColumnName = (value: unknown): value is string =>
  typeof value === 'string' && Number.isNaN(boundToNumber(value));

const position: OptionType<Bound, number | string> = {
  check: (value, path) => (isColumnName(value) ? value : coordinate.check(value, path)),
  fromText: number().fromText,
};

const textSchema = {
  /** A place, or columns, to label each selected row. */
  x: defaulted(position, 'x'),
  y: defaulted(position, 'y'),
  /** The words, or where x and y are columns, the column that has them. By default, the element's own content. */
  text: optional(text),
  /** The part of the words that stands at x. */
  anchor: defaulted(choice('start', 'middle', 'end'), 'middle'),
  /** In CSS pixels, to the right and down. */
  dx: defaulted(number(), 0),
  dy: defaulted(number(), 0),
  /** By default, black or white. */
  color: optional(color),
  /** With more rows than this in view, none is labelled. */
  limit: defaulted(integer(1, 10_000), 300),
};

/** In CSS pixels, at the default font size. */
const HALF_LINE = 8;
const SHIFTS = { start: '0%', middle: '-50%', end: '-100%' };

type Options = Checked<typeof textSchema>;

/** Null for a note at one place. */
type Prepared = { table: Table; axes: Axes; places: Record<Axis, Numbers> } | null;
type Labelled = (Prepared & { shown: RowSet }) | null;

/** `<pf-text>`: words at a place, or at the place of each row. */
export class TextElement extends LayerElement<Options, Prepared, Labelled, RenderMarkup> {
  static override properties: PropertyDeclarations = propertiesOf(textSchema);
  static override styles = [
    LayerElement.styles,
    css`
      span {
        position: absolute;
        color: var(--_on-frame);
        white-space: pre;
      }
    `,
  ];

  /** @internal */
  protected readonly ownSchema = textSchema;
  /** @internal */
  override readonly isAnnotation = true;

  /** @internal */
  override get usesRows(): boolean {
    return isColumnName(optionOf(this, 'x') ?? 'x');
  }

  /** @internal */
  describe(): string {
    const words = this.lifeCycle.inputs.options?.text ?? this.textContent?.trim();
    return this.usesRows ? `labels of ${this.labels.title(words ?? '')}` : `the note “${words}”`;
  }

  /** @internal */
  override checkOptions(): Options {
    const options = super.checkOptions();
    if (typeof options.x !== typeof options.y)
      new OptionPath('invalid-option', this.localName).fail(
        'needs x and y both as values, or both as columns.',
      );
    return options;
  }

  /** The places of its categories are the plot's. @internal */
  prepareKey(): unknown {
    return this.usesRows && this.renderContext.categories;
  }

  /** @internal */
  async prepare(task: PrepareTask<Options>): Promise<Prepared> {
    const { x, y, text } = task.options;
    if (typeof x !== 'string' || typeof y !== 'string') return null;
    const table = tableOf(task, this);
    const path = new OptionPath('invalid-option', this.localName).at('text');
    table.column(text ?? path.fail('must name the column of the labels.'), this.localName);
    const spanned = refits(task) && !table.source ? await keptRows(table, task) : table;
    const along = (axis: Axis, name: string): [AxisContent, Numbers] => {
      const ofText = textAxisOf(this, axis, [name], table, spanned);
      if (ofText) {
        const places = placesColumn(table.column(name, this.localName), Object.fromEntries(ofText.places));
        // Gestures pass to the layer that is being labelled.
        return [{ ...sharedCategories(name, ofText.names), column: undefined }, places.numbers];
      }
      const content = contentAlong([columnsDimension(table, [name], this.localName)]);
      return [refits(task) ? refitted(content, task, name) : content, table.numbers(name, this.localName)];
    };
    const padding = HALF_LINE + Math.abs(task.options.dy);
    const [across, xs] = along('x', x);
    const [up, ys] = along('y', y);
    return { table, axes: { x: across, y: { ...up, padding } }, places: { x: xs, y: ys } };
  }

  /** @internal */
  override axes(prepared: Prepared): Axes {
    return prepared?.axes ?? {};
  }

  /** @internal */
  override scope(): Scope {
    return { omitsUnselected: true };
  }

  /** @internal */
  override followed(): null {
    return null;
  }

  /** @internal */
  async compute({ prepared, rows }: ComputeTask<Options, Prepared, RenderMarkup>): Promise<Labelled> {
    return prepared && { ...prepared, shown: await rows.select(prepared.table) };
  }

  /** @internal */
  createSurface(): MarkupSurface {
    return new MarkupSurface(this);
  }

  /** @internal */
  paint(render: RenderMarkup, labelled: Labelled, { view, options }: Frame<Options>): void {
    const { x, y, text, anchor, dx, dy, color, limit } = options;
    const label = (at: { x: number; y: number }, words: unknown): unknown => {
      const left = toFraction(at.x, view.xRange, view.xScale);
      const bottom = toFraction(at.y, view.yRange, view.yScale);
      const style =
        `left: ${percent(left)}; bottom: ${percent(bottom)}; translate: calc(${SHIFTS[anchor]} + ${dx}px) calc(50% + ${dy}px);` +
        (color ? `color: ${cssColor(color)}` : '');
      return Math.abs(left) + Math.abs(bottom) < 10
        ? html`<span part="text" .style=${style}>${words}</span>`
        : nothing;
    };
    if (!labelled) {
      // A slot shows its content only once.
      const wordsOf = (copy: number): unknown =>
        text ?? (copy === 0 ? html`<slot></slot>` : this.textContent?.trim());
      return render(
        copiesOf(Number(x), view).map((place, copy) => label({ x: place, y: Number(y) }, wordsOf(copy))),
      );
    }

    const { table, places, shown } = labelled;
    const words = table.column(text ?? '', this.localName);
    const found = pointsInView({ kind: 'points', ...places }, view, shown, limit) ?? [];
    const present = found.filter(({ row }) => words.at(row) !== null);
    const textAt = (row: number): string =>
      this.labels.formatted(text ?? '', words.at(row), words.meaning) ??
      formatCell(words, row, this.labels.zone);
    render(present.map((point) => label(point, textAt(point.row))));
  }
}

export interface TextElement extends LiveOptions<Partial<Given<typeof textSchema>>> {}

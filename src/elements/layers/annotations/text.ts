import { css, html, nothing, render, type PropertyDeclarations } from 'lit';
import { columnsDimension } from '../../../steps/glyphs/layouts/columns.js';
import { pointsInView } from '../../../steps/glyphs/spatial/near.js';
import type { RowSet } from '../../../core/table/row-set.js';
import type { Table } from '../../../core/table/table.js';
import type { PixelfoldError } from '../../../core/errors.js';
import { currentValue } from '../../../params/live.js';
import { color } from '../../../core/color/color.js';
import { boundToNumber, choice, integer, number, text, type Bound } from '../../../core/options/types.js';
import {
  defaulted,
  optional,
  OptionPath,
  required,
  type Checked,
  type Given,
  type OptionType,
} from '../../../core/options/schema.js';
import { coordinate } from '../../../core/selection.js';
import { toFraction, type FullView } from '../../../core/view.js';
import { sharedEngine } from '../../data/shared.js';
import { cssColor, percent } from '../../shared/format.js';
import { Latest } from '../../shared/latest.js';
import { commonSchema } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { LayerElement } from '../layer.js';

const isColumnName = (value: unknown): value is string =>
  typeof value === 'string' && Number.isNaN(boundToNumber(value));

const position: OptionType<Bound, number | string> = {
  check: (value, path) => (isColumnName(value) ? value : coordinate.check(value, path)),
  fromText: number().fromText,
};

const textSchema = {
  /** A place, or columns, to label each selected row. */
  x: required(position),
  y: required(position),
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

const SHIFTS = { start: '0%', middle: '-50%', end: '-100%' };

/** `<pf-text>`: words at a place, or at the place of each row. */
export class TextElement extends LayerElement {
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
  readonly schema = { ...textSchema, ...commonSchema };
  #options?: Checked<typeof textSchema>;
  readonly #rows = new Latest<{ table: Table; shown: RowSet }>(() => (this.invalidate(), this.report()));

  /** @internal */
  describe(): string {
    const words = this.#options?.text ?? this.textContent?.trim();
    return this.usesRows ? `labels of ${this.labels.title(words ?? '')}` : `the note “${words}”`;
  }

  /** @internal */
  override get usesRows(): boolean {
    return isColumnName(currentValue(this.x));
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#rows.error;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#rows.pending;
  }

  /** @internal */
  protected override plan(input: unknown): void {
    super.plan(input);
    const { x, y, text } = (this.#options = this.checked(textSchema));
    const path = new OptionPath('invalid-option', this.localName);
    if (typeof x !== typeof y) path.fail('needs x and y both as values, or both as columns.');
    if (typeof x !== 'string' || typeof y !== 'string' || input === undefined) return this.#rows.clear();
    const table = this.needTable();
    table.column(text ?? path.at('text').fail('must name the column of the labels.'), this.localName);
    this.contents = [
      { x: columnsDimension(table, [x], this.localName), y: columnsDimension(table, [y], this.localName) },
    ];
    const selections = [...this.filters, ...(this.link?.selectionsFor(this, table) ?? [])];
    this.#rows.ask(JSON.stringify([table.key, selections]), async () => ({
      table,
      shown: await (await sharedEngine()).select(table, selections),
    }));
  }

  /** @internal */
  protected override clear(): void {
    this.#options = undefined;
    this.#rows.clear();
    super.clear();
  }

  /** @internal */
  protected draw(view: FullView | undefined): void {
    if (!view || !this.#options) return void render(nothing, this.renderRoot);
    const { x, y, text, anchor, dx, dy, color, limit } = this.#options;
    const label = (at: { x: number; y: number }, words: unknown): unknown => {
      const [left, bottom] = [
        toFraction(at.x, view.xRange, view.xScale),
        toFraction(at.y, view.yRange, view.yScale),
      ];
      const style =
        `left: ${percent(left)}; bottom: ${percent(bottom)}; translate: calc(${SHIFTS[anchor]} + ${dx}px) calc(50% + ${dy}px);` +
        (color ? `color: ${cssColor(color)}` : '');
      return Math.abs(left) + Math.abs(bottom) < 10
        ? html`<span part="text" .style=${style}>${words}</span>`
        : nothing;
    };
    if (typeof x === 'number' && typeof y === 'number')
      return void render(label({ x, y }, text ?? html`<slot></slot>`), this.renderRoot);

    const { table, shown } = this.#rows.value ?? {};
    if (!table || !shown || table !== this.table) return;
    const [xs, ys] = [x, y].map((name) => table.numbers(String(name), this.localName));
    const words = table.column(text ?? '', this.localName);
    const found = pointsInView({ kind: 'points', x: xs, y: ys }, view, shown, limit) ?? [];
    const present = found.filter(({ row }) => words.at(row) !== null);
    render(
      present.map((point) => label(point, this.labels.cell(text ?? '', words.at(point.row)))),
      this.renderRoot,
    );
  }
}

export interface TextElement extends LiveOptions<Partial<Given<typeof textSchema>>> {}

import { css, html, nothing, type PropertyDeclarations } from 'lit';
import { copiesOf } from '../../../core/longitudes.js';
import { isArrayLike } from '../../../core/util.js';
import { color } from '../../../core/color/color.js';
import { boundToNumber, looksLikeJson, range, text, type Bound } from '../../../core/options/types.js';
import {
  optional,
  OptionPath,
  type Checked,
  type Given,
  type OptionType,
} from '../../../core/options/schema.js';
import { coordinate } from '../../../core/selection.js';
import { toFraction } from '../../../core/view.js';
import { cssColor, percent } from '../../shared/format.js';
import { MarkupSurface, type RenderMarkup } from '../life/surfaces.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { AXES, type Axis, type RenderContext } from '../../contracts.js';
import { LayerElement } from '../layer.js';
import type { Frame } from '../life/tasks.js';

const isName = (value: unknown): value is string =>
  typeof value === 'string' && value !== '' && Number.isNaN(boundToNumber(value));

const places: OptionType<Bound | readonly Bound[], (number | string)[]> = {
  check: (value, path) =>
    (isArrayLike(value) ? Array.from(value) : [value]).map((each) =>
      isName(each) ? each : coordinate.check(each, path),
    ),
  fromText(given) {
    const values = range.fromText(given);
    // Spaces separate numbers, but may be part of a name.
    const hasNames = !looksLikeJson(given) && Array.isArray(values) && values.some(isName);
    return hasNames ? given.split(',').map((name) => name.trim()) : values;
  },
};

const ruleSchema = {
  /** One or more numbers, times or categories. */
  x: optional(places),
  y: optional(places),
  /** Words beside it. */
  label: optional(text),
  /** By default, black or white. */
  color: optional(color),
};

type Options = Checked<typeof ruleSchema>;

/** `<pf-rule>`: lines across the plot, at some values of x or y. */
export class RuleElement extends LayerElement<Options, null, null, RenderMarkup> {
  static override properties: PropertyDeclarations = propertiesOf(ruleSchema);
  static override styles = [
    LayerElement.styles,
    css`
      :host {
        color: var(--_on-frame);
      }
      div {
        position: absolute;
        border: 0 dashed;
        white-space: nowrap;
      }
      .x {
        inset-block: 0;
        border-left-width: 1px;
        padding: 2px 5px;
      }
      .y {
        inset-inline: 0;
        border-bottom-width: 1px;
        padding: 1px 6px;
      }
    `,
  ];

  /** @internal */
  protected readonly ownSchema = ruleSchema;
  /** @internal */
  override readonly isAnnotation = true;

  /** Set while another layer has yet to say what lies along the axes. */
  #mayGetCategories = true;

  /** @internal */
  override draw(context: RenderContext): void {
    const layers = this.parentPlot?.layers ?? [];
    const isWaiting = layers.some(({ usesRows, contents }) => usesRows && !contents.x && !contents.y);
    if (isWaiting !== this.#mayGetCategories) this.requestUpdate();
    this.#mayGetCategories = isWaiting;
    super.draw(context);
  }

  /** @internal */
  override get usesRows(): boolean {
    return false;
  }

  /** @internal */
  get swatch(): string {
    const color = this.lifeCycle.inputs.options?.color;
    return color ? cssColor(color) : 'currentColor';
  }

  /** @internal */
  describe(): string {
    const label = this.lifeCycle.inputs.options?.label;
    return label ? `a rule marked ${label}` : '';
  }

  /** @internal */
  override checkOptions(): Options {
    const options = super.checkOptions();
    if (!options.x && !options.y) new OptionPath('invalid-option', this.localName).fail('needs x or y.');
    return options;
  }

  /** @internal */
  prepare(): null {
    return null;
  }

  /** @internal */
  override followed(): null {
    return null;
  }

  /** @internal */
  compute(): null {
    return null;
  }

  /** @internal */
  createSurface(): MarkupSurface {
    return new MarkupSurface(this);
  }

  /** @internal */
  paint(render: RenderMarkup, _result: null, { view, options }: Frame<Options>): void {
    const placesAlong = (axis: Axis): number[] =>
      (options[axis] ?? [])
        .map((value) => this.#placeOf(axis, value))
        .flatMap((place) => (axis === 'x' ? copiesOf(place, view) : place));
    const rules = AXES.flatMap((axis) =>
      placesAlong(axis).map((place) => {
        const along = toFraction(place, view[`${axis}Range`], view[`${axis}Scale`]);
        const style = `${axis === 'x' ? 'left' : 'bottom'}: ${percent(along)}; color: ${this.swatch}`;
        return along >= 0 && along <= 1
          ? html`<div part="rule" class=${axis} .style=${style}>${options.label}</div>`
          : nothing;
      }),
    );
    render(rules);
  }

  /** NaN for a category that is not on the axis: its rows may be filtered out, or have yet to come. */
  #placeOf(axis: Axis, value: number | string): number {
    if (typeof value === 'number') return value;
    const names = this.renderContext.categories[axis];
    if (names) return names.includes(value) ? names.indexOf(value) : NaN;
    if (!this.#mayGetCategories)
      coordinate.check(value, new OptionPath('invalid-option', this.localName, axis));
    return NaN;
  }
}

export interface RuleElement extends LiveOptions<Given<typeof ruleSchema>> {}

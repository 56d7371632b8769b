import { css, html, nothing, render, type PropertyDeclarations } from 'lit';
import { isArrayLike } from '../../../core/util.js';
import { color } from '../../../core/color/color.js';
import { range, text, type Bound } from '../../../core/options/types.js';
import {
  optional,
  OptionPath,
  type Checked,
  type Given,
  type OptionType,
} from '../../../core/options/schema.js';
import { coordinate } from '../../../core/selection.js';
import { toFraction, type FullView } from '../../../core/view.js';
import { cssColor, percent } from '../../shared/format.js';
import { commonSchema } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { AXES, LayerElement } from '../layer.js';

const places: OptionType<Bound | readonly Bound[], number[]> = {
  check: (value, path) =>
    (isArrayLike(value) ? Array.from(value) : [value]).map((each) => coordinate.check(each, path)),
  fromText: range.fromText,
};

const ruleSchema = {
  /** One or more numbers or times. */
  x: optional(places),
  y: optional(places),
  /** Words beside it. */
  label: optional(text),
  /** By default, black or white. */
  color: optional(color),
};

/** `<pf-rule>`: lines across the plot, at some values of x or y. */
export class RuleElement extends LayerElement {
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
  readonly schema = { ...ruleSchema, ...commonSchema };
  #options?: Checked<typeof ruleSchema>;

  /** @internal */
  override get swatch(): string {
    return this.#options?.color ? cssColor(this.#options.color) : 'currentColor';
  }

  /** @internal */
  describe(): string {
    return this.#options?.label ? `a rule marked ${this.#options.label}` : '';
  }

  /** @internal */
  override get usesRows(): boolean {
    return false;
  }

  /** @internal */
  protected override plan(): void {
    this.#options = undefined;
    super.plan(undefined);
    const options = this.checked(ruleSchema);
    if (!options.x && !options.y) new OptionPath('invalid-option', this.localName).fail('needs x or y.');
    this.#options = options;
  }

  /** @internal */
  protected draw(view: FullView | undefined): void {
    const rules = AXES.flatMap((axis) =>
      (this.#options?.[axis] ?? []).map((value) => {
        const along = view ? toFraction(value, view[`${axis}Range`], view[`${axis}Scale`]) : NaN;
        const style = `${axis === 'x' ? 'left' : 'bottom'}: ${percent(along)}; color: ${this.swatch}`;
        return along >= 0 && along <= 1
          ? html`<div part="rule" class=${axis} .style=${style}>${this.#options?.label}</div>`
          : nothing;
      }),
    );
    render(rules, this.renderRoot);
  }
}

export interface RuleElement extends LiveOptions<Given<typeof ruleSchema>> {}

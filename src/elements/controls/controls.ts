import { html, LitElement, nothing, type PropertyDeclarations, type PropertyValues } from 'lit';
import { remember } from '../../core/util.js';
import type { PixelfoldError } from '../../core/errors.js';
import type { AnyParam } from '../../params/types.js';
import { controlsStyles } from './controls-styles.js';
import { Edit } from './edit.js';
import { FieldReader } from './field-reader.js';
import type { Field } from './field.js';
import { form } from './form.js';
import { inputStyles } from './input-styles.js';
import { allEntries, layerField } from './layer-fields.js';
import { LayerLink } from './layer-link.js';
import { paramFields } from './param-fields.js';
import { supportMarkup } from '../shared/markup.js';

/** Native inputs for parameters, or for a layer's options, bound both ways. */
export class ControlsElement extends LitElement {
  static {
    supportMarkup(this);
  }

  static override properties: PropertyDeclarations = { params: { attribute: false }, for: {}, options: {} };
  static override styles = [inputStyles, controlsStyles];

  /** A parameter, a group, or a plain object of them. */
  declare params?: AnyParam | Readonly<Record<string, AnyParam>>;
  /** A layer's id, or as a property also the layer. */
  declare for?: string | HTMLElement;
  /** Which of the layer's options to show, with optional labels: `"cmap: Colours, how"`. By default, all. */
  declare options?: string | readonly string[];

  readonly #link = new LayerLink(this);
  readonly #reader = new FieldReader(this);
  #edits = new Map<string, Edit>();

  /** Why it shows no inputs, if it does not. */
  get error(): PixelfoldError | undefined {
    return this.#reader.error;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('for') || (changed.has('params') && !haveSameMembers(this.params, changed.get('params'))))
      this.#edits.clear();
  }

  protected override render(): unknown {
    const fields = this.#reader.read(() => this.#fields());
    if (this.error) return html`<p class="error" part="error" role="alert">${this.error.message}</p>`;
    // Only the fields that are shown again keep their edits.
    const earlier = this.#edits;
    const edits = new Map<string, Edit>();
    this.#edits = edits;
    const editOf = (field: Field): Edit => {
      const edit = remember(
        edits,
        field.id,
        () => earlier.get(field.id) ?? new Edit(field, () => this.requestUpdate()),
      );
      edit.follow(field);
      return edit;
    };
    return fields?.length ? form(fields, editOf) : nothing;
  }

  #fields(): Field[] {
    const own = this.params ? paramFields(this.params) : [];
    const { layer } = this.#link;
    if (!layer) return own;
    const entries = typeof this.options === 'string' ? this.options.split(',') : this.options;
    const options = (entries ?? allEntries(layer))
      .filter((entry) => entry.trim() !== '')
      .map((entry) => layerField(layer, entry, this.localName));
    // An option that is named twice would give two inputs one id.
    return [...own, ...new Map(options.map((field) => [field.id, field])).values()];
  }
}

/** Frameworks hand over a new object on every render, which must not wipe what is being typed. */
function haveSameMembers(a: object | undefined, b: object | undefined): boolean {
  if (a?.constructor !== Object || b?.constructor !== Object) return false;
  const ours = Object.values(a);
  const theirs = Object.values(b);
  return ours.length === theirs.length && ours.every((member, i) => member === theirs[i]);
}

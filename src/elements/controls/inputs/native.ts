// The native inputs that the others are made of.
import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Edit } from '../edit.js';
import type { Field } from '../field.js';

/** The field's label names its main input. Any other needs a `name` that tells them apart. */
interface Naming {
  name?: string;
}

export const describedBy = ({ id, docs }: Field): string => `${docs ? `${id}-docs ` : ''}${id}-error`;

const idFor = ({ id }: Field, name?: string): string => (name ? `${id}-${name}` : id);
const labelFor = ({ label }: Field, name?: string): string | typeof nothing =>
  name ? `${label}, ${name}` : nothing;

export const inputOf = (event: Event): HTMLInputElement => event.target as HTMLInputElement;

export interface TextBox extends Naming {
  text: string;
  type?: 'text' | 'number' | 'date' | 'datetime-local';
  min?: number | string;
  max?: number | string;
  step?: number | 'any';
  apply(text: string): void;
}

/** Applies its text on Enter or on leaving. Escape takes it back. */
export function textBox(
  edit: Edit,
  { text, type = 'text', name, min, max, step, apply }: TextBox,
): TemplateResult {
  const { field, drafts } = edit;
  const id = idFor(field, name);
  const value = live(drafts.get(name ?? '') ?? text);
  const placeholder = field.nullable && field.value === null ? (field.unset ?? 'none') : nothing;
  const typed = (event: Event): unknown => drafts.set(name ?? '', inputOf(event).value);
  const changed = (event: Event): void => {
    typed(event);
    // What a browser cannot read, it reports as empty, which would clear the value.
    if (inputOf(event).validity.badInput)
      edit.refuse(`Must be ${type === 'number' ? 'a number' : 'a whole date'}.`);
    else apply(inputOf(event).value);
  };
  const left = (event: Event): void => {
    if (inputOf(event).validity.badInput) changed(event);
    else if (edit.error === undefined) edit.revert();
  };
  const pressed = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || drafts.size === 0) return;
    // Nor should a dialog around it close.
    event.preventDefault();
    inputOf(event).value = text;
    edit.revert();
  };
  if (field.multiline) {
    return html`<textarea
      id=${id}
      part="input"
      rows="3"
      placeholder=${placeholder}
      aria-describedby=${describedBy(field)}
      aria-invalid=${edit.error !== undefined}
      ?readonly=${field.constant}
      .value=${value}
      @input=${typed}
      @change=${changed}
      @blur=${left}
      @keydown=${pressed}
    ></textarea>`;
  }
  return html`<input
    id=${id}
    part="input"
    type=${type}
    min=${min ?? nothing}
    max=${max ?? nothing}
    step=${step ?? nothing}
    placeholder=${placeholder}
    autocomplete="off"
    spellcheck="false"
    aria-label=${labelFor(field, name)}
    aria-describedby=${describedBy(field)}
    aria-invalid=${edit.error !== undefined}
    ?readonly=${field.constant}
    .value=${value}
    @input=${typed}
    @change=${changed}
    @blur=${left}
    @keydown=${pressed}
  />`;
}

export interface Entry {
  label: string;
  /** Without one, it only shows a value that the list cannot set. */
  value?: unknown;
  selected: boolean;
}

export function select(edit: Edit, entries: Entry[], { name }: Naming = {}): TemplateResult {
  const { field } = edit;
  return html`<select
    id=${idFor(field, name)}
    part="input"
    aria-label=${labelFor(field, name)}
    aria-describedby=${describedBy(field)}
    aria-invalid=${edit.error !== undefined}
    ?disabled=${field.constant}
    @change=${(event: Event) => edit.commit(entries[(event.target as HTMLSelectElement).selectedIndex].value)}
  >
    ${entries.map(
      ({ label, value, selected }) =>
        html`<option .selected=${live(selected)} ?disabled=${value === undefined}>${label}</option>`,
    )}
  </select>`;
}

export interface Checkbox {
  label: string;
  checked: boolean;
  disabled?: boolean;
  toggle(checked: boolean): void;
}

export function checkbox(edit: Edit, { label, checked, disabled, toggle }: Checkbox): TemplateResult {
  return html`<label class="check" part="check"
    ><input
      type="checkbox"
      part="checkbox"
      aria-describedby=${describedBy(edit.field)}
      ?disabled=${edit.field.constant || disabled}
      .checked=${live(checked)}
      @change=${(event: Event) => toggle(inputOf(event).checked)}
    />${label}</label
  >`;
}

// Lays fields out, each with its label, its docs and its error.
import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import type { Edit } from './edit.js';
import type { Field } from './field.js';
import { icon } from './icons.js';
import { choiceInput, multiChoiceInput } from './inputs/choices.js';
import { colorInput, colormapInput } from './inputs/colors.js';
import { checkbox, describedBy } from './inputs/native.js';
import { quantityInput, rangeInput } from './inputs/quantities.js';
import { reductionInput } from './inputs/reduction.js';
import { textInput } from './inputs/text.js';

type EditOf = (field: Field) => Edit;
type Input = (edit: Edit, editOf: EditOf) => TemplateResult;

const labelled =
  (input: (edit: Edit) => TemplateResult): Input =>
  (edit) =>
    html`<label class="label" part="label" for=${edit.field.id}>${edit.field.label}</label>${input(edit)}`;

/** Several inputs under one heading. */
const headed =
  (input: Input): Input =>
  (edit, editOf) =>
    html`<span class="label" part="label" id="${edit.field.id}-label">${edit.field.label}</span>
      <div class="several" role="group" aria-labelledby="${edit.field.id}-label">
        ${input(edit, editOf)}
      </div>`;

const INPUTS: Record<Exclude<Field['type'], 'group'>, Input> = {
  number: labelled(quantityInput),
  integer: labelled(quantityInput),
  date: labelled(quantityInput),
  range: headed(rangeInput),
  dateRange: headed(rangeInput),
  string: labelled(textInput),
  text: labelled(textInput),
  color: labelled(colorInput),
  colormap: labelled(colormapInput),
  choice: labelled(choiceInput),
  reduction: labelled(reductionInput),
  multiChoice: headed(multiChoiceInput),
  list: headed(listInput),
  boolean: (edit) =>
    checkbox(edit, {
      label: edit.field.label,
      checked: edit.field.value === true,
      toggle: (on) => edit.commit(on),
    }),
  action: actionButton,
  broken: headed(({ field }) => html`<p class="error" part="error">${field.text}</p>`),
};

export function form(fields: Field[], editOf: EditOf): TemplateResult {
  const shown = fields.filter(({ hidden }) => !hidden);
  const view = (field: Field): TemplateResult =>
    (field.type === 'group' ? groupView : fieldView)(editOf(field), editOf);
  return html`<div class="fields" part="fields">${repeat(shown, ({ id }) => id, view)}</div>`;
}

const docsOf = ({ id, docs }: Field): unknown =>
  docs ? html`<p class="docs" part="docs" id="${id}-docs">${docs}</p>` : nothing;

function fieldView(edit: Edit, editOf: EditOf): TemplateResult {
  const { field } = edit;
  return html`<div class="field" part="field" data-type=${field.type}>
    ${INPUTS[field.type as keyof typeof INPUTS](edit, editOf)}
    <p class="error" part="error" id="${field.id}-error" role="alert" .textContent=${edit.error ?? ''}></p>
    ${docsOf(field)}
  </div>`;
}

function groupView(edit: Edit, editOf: EditOf): TemplateResult {
  const { id, label, docs, fields = [] } = edit.field;
  const folds = edit.field.collapsed !== undefined;
  const collapsed = folds && (edit.collapsed ?? edit.field.collapsed);
  const toggle = (): void => {
    edit.collapsed = !collapsed;
    edit.refresh();
  };
  const button = html`<button type="button" class="fold" aria-expanded=${!collapsed} @click=${toggle}>
    ${icon(collapsed ? 'closed' : 'open')}${label}
  </button>`;
  return html`<fieldset part="group" aria-describedby=${docs && !collapsed ? `${id}-docs` : nothing}>
    <legend part="legend">${folds ? button : label}</legend>
    ${collapsed ? nothing : [docsOf(edit.field), form(fields, editOf)]}
  </fieldset>`;
}

/** While busy it is not disabled, which would cost it the focus. */
function actionButton(edit: Edit): TemplateResult {
  const { field } = edit;
  return html`<button
    type="button"
    part="button"
    aria-describedby=${describedBy(field)}
    aria-disabled=${edit.busy}
    ?disabled=${field.constant}
    @click=${() => edit.busy || edit.commit(undefined)}
  >
    ${field.label}
  </button>`;
}

function listInput(edit: Edit, editOf: EditOf): TemplateResult {
  const { label, constant, fields = [], newItem, minLength = 0, maxLength = Infinity } = edit.field;
  const values = edit.field.value as unknown[];
  const isFull = values.length >= maxLength;
  const remove = (index: number, { currentTarget }: Event): void => {
    // The last row goes, and the focus must not go with it.
    if (index === values.length - 1 || values.length === minLength + 1)
      (currentTarget as Element).closest('.several')?.querySelector<HTMLElement>(':scope > .add')?.focus();
    for (const item of fields) editOf(item).revert();
    edit.commit(values.toSpliced(index, 1));
  };
  const row = (item: Field, index: number): TemplateResult =>
    html`<div class="item">
      ${fieldView(editOf(item), editOf)}
      <button
        type="button"
        class="icon"
        part="button"
        aria-label="Remove ${item.label}"
        ?disabled=${constant || values.length <= minLength}
        @click=${(event: Event) => remove(index, event)}
      >
        ${icon('remove')}
      </button>
    </div>`;
  return html`${fields.map(row)}
    <button
      type="button"
      class="add"
      part="button"
      aria-label="Add to ${label}"
      aria-describedby=${describedBy(edit.field)}
      aria-disabled=${isFull}
      ?disabled=${constant}
      @click=${() => isFull || edit.commit([...values, newItem])}
    >
      Add
    </button>`;
}

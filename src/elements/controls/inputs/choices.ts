import { html, type TemplateResult } from 'lit';
import { indexAmong } from '../../../params/rules/choices.js';
import type { Edit } from '../edit.js';
import { formatValue, type Field } from '../field.js';
import { checkbox, select, type Entry } from './native.js';

/** Adds an entry for no value, and one for a value that is none of the entries, such as a list of columns. */
export function completed(field: Field, entries: Entry[]): Entry[] {
  const offersNone = field.nullable && !field.choices?.includes(null);
  const all = offersNone
    ? [{ label: formatValue(field, null), value: null, selected: field.value === null }, ...entries]
    : entries;
  if (all.some(({ selected }) => selected)) return all;
  return [{ label: field.text ?? formatValue(field, field.value), selected: true }, ...all];
}

export function choiceInput(edit: Edit): TemplateResult {
  const { field } = edit;
  const { choices = [] } = field;
  const chosen = indexAmong(choices, field.value);
  const entries = choices.map((value, i) => ({
    label: formatValue(field, value),
    value,
    selected: i === chosen,
  }));
  return select(edit, completed(field, entries));
}

export function multiChoiceInput(edit: Edit): TemplateResult {
  const { field } = edit;
  const { choices = [] } = field;
  const isChosen = (choice: unknown): boolean => indexAmong(field.value as unknown[], choice) >= 0;
  return html`<div class="checks">
    ${choices.map((choice) =>
      checkbox(edit, {
        label: formatValue(field, choice),
        checked: isChosen(choice),
        toggle: (checked) =>
          edit.commit(choices.filter((each) => (each === choice ? checked : isChosen(each)))),
      }),
    )}
  </div>`;
}

import type { TemplateResult } from 'lit';
import type { Edit } from '../edit.js';
import { textBox } from './native.js';

/** A string, or an option as its attribute would have it. */
export function textInput(edit: Edit, name?: string): TemplateResult {
  const { value, text, nullable, fromText } = edit.field;
  return textBox(edit, {
    name,
    text: text ?? (value as string | null) ?? '',
    apply(typed) {
      if (fromText) edit.commit(typed.trim() === '' ? null : fromText(typed));
      else edit.commit(typed === '' && nullable ? null : typed);
    },
  });
}

// What the controls show. Parameters and a layer's options both become fields.
import type { Table } from '../../core/table/table.js';
import { messageOf } from '../../core/errors.js';
import type { Description, ParamType } from '../../params/types.js';
import { formatValue as formatPlain } from '../../core/format/values.js';

/** One parameter or option as it is now. */
export interface Field extends Omit<Description, 'type' | 'item' | 'members'> {
  type: ParamType | 'text' | 'colormap' | 'reduction' | 'broken';
  /** Unique within an element, and fit for the DOM. */
  id: string;
  /** What error messages call it. */
  path: string;
  label: string;
  /** Null if it has none. */
  value: unknown;
  /** Throws if the value is refused. An action runs, and returns its result. */
  set(value: unknown): unknown;
  /** What having no value is called. */
  unset?: string;
  /** A group's members, or a list's items. */
  fields?: Field[];
  /** What a list's new item starts as. */
  newItem?: unknown;
  /** An option's value as its attribute would have it. */
  text?: string;
  fromText?(text: string): unknown;
  /** Set while it is a text box only because its layer has no columns to offer yet. */
  awaitsTable?: boolean;
  /** For a reduction: the columns to offer, and the choices that need none. */
  table?: Table;
  columnless?: readonly string[];
}

/** `lineWidth` and `line_width` become "Line width". */
export function humanize(name: string): string {
  const words = name.replace(/([a-z\d])([A-Z][a-z])/g, (_, end, start) => `${end} ${start.toLowerCase()}`);
  return capitalize(words.replace(/[_-]+/g, ' '));
}

export const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function formatValue(field: Field, value: unknown): string {
  if (value === null) return field.choices?.includes(null) ? 'missing' : (field.unset ?? 'none');
  if (field.format) return String(field.format(value));
  return typeof value === 'object' && !(value instanceof Date) ? JSON.stringify(value) : formatPlain(value);
}

/** One field that cannot be read must not take away the others, with which the user may be able to correct it. */
export function orBroken(id: string, label: string, make: () => Field): Field {
  try {
    return make();
  } catch (error) {
    const fixed = { constant: true, hidden: false, value: null, set: () => undefined };
    return { ...fixed, type: 'broken', id, path: '', label, text: messageOf(error) };
  }
}

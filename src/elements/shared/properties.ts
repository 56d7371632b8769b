import type { PropertyDeclaration } from 'lit';
import { idOf, kebabCase, mapValues } from '../../core/util.js';
import { isSignal, currentValue } from '../../params/live.js';
import {
  checkOptions,
  OptionPath,
  type Checked,
  type OptionType,
  type Schema,
} from '../../core/options/schema.js';
import { readText } from './text-properties.js';

export const anything: OptionType<unknown> = { check: (value) => value, fromText: String };

/** Two signals differ even while they hold the same. */
function bySignal(this: Record<string, unknown>, key: string, value: unknown): unknown {
  return isSignal(this[key]) ? { signal: idOf(this[key]) } : value;
}

/** Frameworks hand over a new array on every render, and an equal one must not undo a zoom or cost a frame. */
function differs(value: unknown, old: unknown): boolean {
  try {
    return value !== old && JSON.stringify(value, bySignal) !== JSON.stringify(old, bySignal);
  } catch {
    return true;
  }
}

/** A property for each option, and an attribute in kebab case. */
export function propertiesOf(
  options: Record<string, Pick<OptionType<unknown>, 'fromText'>>,
): Record<string, PropertyDeclaration> {
  return mapValues(options, (option, name) => ({
    attribute: kebabCase(name),
    converter: (text: string | null) => (text === null ? undefined : option.fromText(text)),
    hasChanged: differs,
    option,
  }));
}

/** The present value of an element's property. */
export const optionOf = (element: object, name: string): unknown =>
  readText(element, name, currentValue(Reflect.get(element, name)));

/** The values that an element has for a schema's options. */
export function optionsFrom(element: object, schema: object): Record<string, unknown> {
  const entries = Object.keys(schema).map((name) => [name, optionOf(element, name)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== null));
}

export function checkedOptions<S extends Schema>(element: Element, schema: S): Checked<S> {
  return checkOptions(
    schema,
    optionsFrom(element, schema),
    new OptionPath('invalid-option', element.localName),
  );
}

/** Tells options apart that have yet to be checked, and so may be anything. */
export function keyOfOptions(options: unknown): string {
  const exact = (_: string, value: unknown): unknown =>
    typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))
      ? [String(value)]
      : value;
  return JSON.stringify(options, exact);
}

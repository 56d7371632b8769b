import type { PropertyDeclaration, ReactiveElement } from 'lit';
import { idOf, kebabCase, mapValues } from '../data/util.js';
import { isSignal, currentValue } from '../params/live.js';
import { fileAttributes } from '../pipeline/file-attributes.js';
import type { Kind, Option } from '../pipeline/options.js';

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
  options: Record<string, Pick<Kind<unknown>, 'fromText'>>,
): Record<string, PropertyDeclaration> {
  return mapValues(options, (option, name) => ({
    attribute: kebabCase(name),
    converter: (text: string | null) => (text === null ? undefined : option.fromText(text)),
    hasChanged: differs,
    option,
  }));
}

/** Those that no kind declares have neither member. */
export type DeclaredOption = Partial<Option>;

/** A document gives an element its rows, and keeps its state, in other ways. */
const NOT_IN_DOCUMENTS = ['src', 'window', 'nodes', 'paths', 'urlState', ...Object.keys(fileAttributes)];

/** The properties of an element's class that have an attribute of their own name. */
export function declaredOptions(elementClass: object, where?: 'in documents'): Map<string, DeclaredOption> {
  const all = [...(elementClass as typeof ReactiveElement).elementProperties] as [
    string,
    PropertyDeclaration & { option?: Option },
  ][];
  const own = all.filter(([name, { attribute }]) =>
    typeof attribute === 'string' ? attribute === kebabCase(name) : attribute !== false,
  );
  return new Map(
    own
      .filter(([name]) => !where || !NOT_IN_DOCUMENTS.includes(name))
      .map(([name, { option }]) => [name, option ?? {}]),
  );
}

/** The values that an element has for a schema's options. */
export function optionsFrom(element: object, schema: object): Record<string, unknown> {
  const entries = Object.keys(schema).map((name) => [
    name,
    currentValue((element as Record<string, unknown>)[name]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined && value !== null));
}

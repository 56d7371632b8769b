// Vue and Svelte set markup's text as a property wherever an element has one, so properties take text as attributes do.
import type { PropertyDeclaration, ReactiveElement } from 'lit';
import { OptionPath, type OptionType } from '../../core/options/schema.js';
import type { Table } from '../../core/table/table.js';

type TextOption = Pick<OptionType<unknown>, 'fromText'> & Partial<OptionType<unknown>>;

export function optionNamed(element: object, name: string): TextOption | undefined {
  const { elementProperties } = element.constructor as Partial<typeof ReactiveElement>;
  return (elementProperties?.get(name) as (PropertyDeclaration & { option?: TextOption }) | undefined)
    ?.option;
}

function accepts({ check }: TextOption, value: unknown): boolean {
  try {
    check?.(value, new OptionPath('invalid-option', ''));
    return true;
  } catch {
    return false;
  }
}

/** Whether it may be the name of one of the element's columns. Steps make columns that are not known here. */
function mayBeColumn({ table, inputSteps }: { table?: Table; inputSteps?: unknown }, text: string): boolean {
  return Boolean(inputSteps) || table?.resolve(text) !== undefined;
}

/** A property's value, with text read as its attribute's would be. */
export function readText(element: object, name: string, value: unknown): unknown {
  const option = typeof value === 'string' || value === true ? optionNamed(element, name) : undefined;
  if (!option) return value;
  if (typeof value !== 'string') {
    // Svelte gives `true` for an attribute without a value.
    const bare = option.fromText('');
    return typeof bare === 'string' && bare !== '' && !accepts(option, value) ? bare : value;
  }
  const read = option.fromText(value);
  if (read === value || !option.check || !accepts(option, value)) return read;
  // Text that is a value as it stands may mean two things, as "a,b" is one column's name or a list of two.
  const isSame = Array.isArray(read) && read.length === 1 && read[0] === value;
  return isSame || mayBeColumn(element, value) || !accepts(option, read) ? value : read;
}

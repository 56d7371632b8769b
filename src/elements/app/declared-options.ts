import type { PropertyDeclaration, ReactiveElement } from 'lit';
import { kebabCase } from '../../core/util.js';
import { fileAttributes } from '../../io/file-attributes.js';
import type { Option } from '../../core/options/schema.js';

/** A property that no schema declares, such as `src`, has none of an option's members. */
export type DeclaredOption = Partial<Option>;

/** A document gives an element its rows, and keeps its state, in other ways. */
const NOT_IN_DOCUMENTS = ['src', 'window', 'nodes', 'paths', 'urlState'];

// The declarations are compared, and not only the names, since <pf-column> has a `format` of its own.
const isFileOption = (name: string, option?: Option): boolean =>
  option !== undefined && option === Reflect.get(fileAttributes, name);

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
      .filter(
        ([name, { option }]) => !where || (!NOT_IN_DOCUMENTS.includes(name) && !isFileOption(name, option)),
      )
      .map(([name, { option }]) => [name, option ?? {}]),
  );
}

import { quote, suggest } from '../../core/errors.js';
import type { OptionPath } from '../../core/options/schema.js';

/** With room for a number and an extension within the 255 bytes that file systems allow. */
const MAX_LETTERS = 50;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** Makes file names that are valid on every system, hold no path, and differ from each other by more than case. */
export class FileNames {
  readonly #taken = new Set<string>();

  take(wanted: string, extension: string): string {
    const plain = wanted.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}._]+/gu, '-');
    const stem = [...plain.replace(/^[-.]+/, '')]
      .slice(0, MAX_LETTERS)
      .join('')
      .replace(/[-.]+$/, '');
    const safe = RESERVED_ON_WINDOWS.test(stem) ? `_${stem}` : stem || 'untitled';
    let name = `${safe}.${extension}`;
    for (let copy = 2; this.#taken.has(name.toLowerCase()); copy++) name = `${safe}-${copy}.${extension}`;
    this.#taken.add(name.toLowerCase());
    return name;
  }
}

/** Replaces each `{field}`. */
export function fillTemplate(template: string, fields: Record<string, string>, path: OptionPath): string {
  return template.replace(/\{([^{}]*)\}/g, (_, name: string) =>
    Object.hasOwn(fields, name)
      ? fields[name]
      : path.fail(`has no field ${quote(name)}. ${suggest(name, Object.keys(fields))}`),
  );
}

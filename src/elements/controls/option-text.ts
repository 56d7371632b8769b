import { same } from '../../params/same.js';
import { OptionPath, type OptionType } from '../../core/options/schema.js';

/** The value as a step would get it, or undefined if it is refused. */
export function checkedOrNot(kind: OptionType<unknown>, value: unknown): unknown {
  try {
    return kind.check(value, new OptionPath('invalid-option', 'option'));
  } catch {
    return undefined;
  }
}

/** The plainest text that reads back as the same value. `attribute` is what the page wrote, if it did. */
export function optionText(kind: OptionType<unknown>, value: unknown, attribute: string | null): string {
  if (value === null) return '';
  const json = JSON.stringify(value, (_, each) =>
    ArrayBuffer.isView(each) ? Array.from(each as Float64Array, Number) : each,
  );
  const checked = checkedOrNot(kind, value);
  if (checked === undefined) return typeof value === 'string' ? value : json;
  const plain = Array.isArray(value) ? value.join(', ') : String(value);
  const candidates = [kind.toText?.(checked), attribute, plain];
  return candidates.find((text) => text && same(checkedOrNot(kind, kind.fromText(text)), checked)) ?? json;
}

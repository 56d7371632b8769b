// From a document's options to an element's properties.
import type { ReadonlySignal } from '@preact/signals-core';
import { isRecord, mapValues } from '../../core/util.js';
import { quote, suggest } from '../../core/errors.js';
import { currentValue } from '../../params/live.js';
import { list } from '../../core/options/types.js';
import type { OptionType, OptionPath } from '../../core/options/schema.js';
import { checkSteps } from '../../steps/registry.js';
import { stepsOptions } from '../layers/layer-options.js';
import { within } from '../shared/located.js';
import { anything } from '../shared/properties.js';
import { declaredOptions, type DeclaredOption } from './declared-options.js';

export type Parameters = Map<string, ReadonlySignal<unknown>>;

export function lookUp<T>(all: ReadonlyMap<string, T>, name: unknown, what: string, path: OptionPath): T {
  return (
    all.get(name as string) ??
    path.fail(`names no ${what}: ${quote(name)}. ${suggest(name, [...all.keys()])}`)
  );
}

export const record: OptionType<Record<string, unknown>> = {
  ...anything,
  given: undefined,
  // YAML gives null for a key with nothing after it.
  check(value, path) {
    if (value === null) return {};
    return isRecord(value) ? value : path.expected('an object', value);
  },
};

/** Puts each parameter in place of its `{ param: name }`. */
export function withParameters(value: unknown, parameters: Parameters, path: OptionPath): unknown {
  if (Array.isArray(value)) return value.map((each, i) => withParameters(each, parameters, path.at(i)));
  if (!isRecord(value) || value instanceof Date) return value;
  if (typeof value.param === 'string' && Object.keys(value).length === 1)
    return lookUp(parameters, value.param, 'parameter', path);
  return mapValues(value, (each, name) => withParameters(each, parameters, path.at(name)));
}

/** A document's steps, with parameters in place. They are checked with the parameters' present values. */
export function stepsAt(given: unknown, parameters: Parameters, path: OptionPath): Record<string, unknown>[] {
  return list(record, 0)
    .check(given, path)
    .map((step, i) => {
      if (typeof step.op !== 'string') path.at(i).at('op').expected("a step's name", step.op);
      const live = withParameters(step, parameters, path.at(i)) as typeof step;
      within(path.at(i), () => checkSteps([currentValue(live)]));
      return live;
    });
}

/** Text that the option would refuse as it stands is read as its attribute is, so that `agg: mean(delay)` works. */
function valueFor({ check, fromText }: DeclaredOption, given: unknown, path: OptionPath): unknown {
  const now = currentValue(given);
  if (!check || now === null) return given;
  try {
    check(now, path);
    return given;
  } catch (error) {
    if (typeof given !== 'string' || !fromText) throw error;
    const read = fromText(given);
    check(read, path);
    return read;
  }
}

/** Only an element's declared options can be set, so no document reaches `innerHTML` or a handler. `others` are further names to suggest for a wrong one. */
export function setOptions(
  element: HTMLElement,
  given: Record<string, unknown>,
  parameters: Parameters,
  path: OptionPath,
  others: string[] = [],
): void {
  const declared = declaredOptions(element.constructor, 'in documents');
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const option =
      declared.get(name) ??
      path.fail(`has no option ${quote(name)}. ${suggest(name, [...declared.keys(), ...others])}`);
    const at = path.at(name);
    Reflect.set(
      element,
      name,
      Object.hasOwn(stepsOptions, name)
        ? stepsAt(value, parameters, at)
        : valueFor(option, withParameters(value, parameters, at), at),
    );
  }
}

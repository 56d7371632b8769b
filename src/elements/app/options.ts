// From a document's options to an element's properties.
import type { ReadonlySignal } from '@preact/signals-core';
import { isRecord, mapValues } from '../../data/util.js';
import { quote, suggest } from '../../errors.js';
import { currentValue } from '../../params/live.js';
import { list } from '../../pipeline/kinds.js';
import type { Kind, Place } from '../../pipeline/options.js';
import { checkSteps } from '../../pipeline/steps.js';
import { stepsOptions } from '../layer-options.js';
import { errorAt } from '../located.js';
import { declaredOptions, type DeclaredOption } from './declared-options.js';

export type Parameters = Map<string, ReadonlySignal<unknown>>;

export function within<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (fault) {
    throw errorAt(place, fault);
  }
}

export function lookUp<T>(all: ReadonlyMap<string, T>, name: unknown, what: string, place: Place): T {
  return (
    all.get(name as string) ??
    place.fail(`names no ${what}: ${quote(name)}. ${suggest(name, [...all.keys()])}`)
  );
}

export const anything: Kind<unknown> = { check: (value) => value, fromText: String };

export const record: Kind<Record<string, unknown>> = {
  ...anything,
  given: undefined,
  // YAML gives null for a key with nothing after it.
  check: (value, place) =>
    isRecord(value) ? value : value === null ? {} : place.expected('an object', value),
};

/** Puts each parameter in place of its `{ param: name }`. */
function withParameters(value: unknown, parameters: Parameters, place: Place): unknown {
  if (Array.isArray(value)) return value.map((each, i) => withParameters(each, parameters, place.at(i)));
  if (!isRecord(value) || value instanceof Date) return value;
  if (typeof value.param === 'string' && Object.keys(value).length === 1)
    return lookUp(parameters, value.param, 'parameter', place);
  return mapValues(value, (each, name) => withParameters(each, parameters, place.at(name)));
}

/** They are checked with the parameters' present values. */
export function stepsAt(given: unknown, parameters: Parameters, place: Place): Record<string, unknown>[] {
  return list(record, 0)
    .check(given, place)
    .map((step, i) => {
      if (typeof step.op !== 'string') place.at(i).at('op').expected("a step's name", step.op);
      const live = withParameters(step, parameters, place.at(i)) as typeof step;
      within(place.at(i), () => checkSteps([currentValue(live)]));
      return live;
    });
}

/** Text that the option would refuse as it stands is read as its attribute is, so that `agg: mean(delay)` works. */
function valueFor({ check, fromText }: DeclaredOption, given: unknown, place: Place): unknown {
  const now = currentValue(given);
  if (!check || now === null) return given;
  try {
    return (check(now, place), given);
  } catch (error) {
    if (typeof given !== 'string' || !fromText) throw error;
    const read = fromText(given);
    return (check(read, place), read);
  }
}

/** Only an element's declared options can be set, so no document reaches `innerHTML` or a handler. `others` are for the cure. */
export function setOptions(
  element: HTMLElement,
  given: Record<string, unknown>,
  parameters: Parameters,
  place: Place,
  others: string[] = [],
): void {
  const declared = declaredOptions(element.constructor, 'in documents');
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const option =
      declared.get(name) ??
      place.fail(`has no option ${quote(name)}. ${suggest(name, [...declared.keys(), ...others])}`);
    const at = place.at(name);
    Reflect.set(
      element,
      name,
      Object.hasOwn(stepsOptions, name)
        ? stepsAt(value, parameters, at)
        : valueFor(option, withParameters(value, parameters, at), at),
    );
  }
}

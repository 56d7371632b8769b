import { entriesIn } from '../../io/grid/select.js';
import { fileOf } from '../../io/grid/opened.js';
import { saveSlices } from '../../io/grid/saved.js';
import type { SavedSlices, SliceOptions } from '../../io/grid/types.js';
import { isRecord } from '../../core/util.js';
import { describe } from '../../params/operations.js';
import { isParam } from '../../params/handle.js';
import { currentValue, isSignal } from '../../params/live.js';

const holdsSignal = (value: unknown): boolean =>
  isSignal(value) || ((isRecord(value) || Array.isArray(value)) && Object.values(value).some(holdsSignal));

/**
 * If parameters drive a source's `variable` or `select`: all the slices of its file that they can reach, so that
 * the saved app's sliders still work.
 */
export function reachableSlices(
  input: unknown,
  slicing: Record<string, unknown>,
): Promise<SavedSlices> | undefined {
  const file = fileOf(input);
  if (!file || !holdsSignal(slicing)) return undefined;
  const now = currentValue(slicing) as SliceOptions;
  const choicesOf = (variable: unknown): unknown[] => {
    if (Array.isArray(variable))
      return variable.reduce<unknown[][]>(
        (lists, each) => lists.flatMap((list) => choicesOf(each).map((name) => [...list, name])),
        [[]],
      );
    if (!isParam(variable)) return [variable];
    return [...(describe(variable).choices ?? file.variables.map(({ name }) => name)), variable.value];
  };
  return saveSlices(file, now.select, {
    variables: choicesOf(slicing.variable) as SliceOptions['variable'][],
    isFree: (name) => isSignal(slicing.select) || holdsSignal(entriesIn(slicing.select)[name]),
  });
}

// The options of the steps that a layer was given, as if they were the layer's own.
import { isRecord } from '../../core/util.js';
import { currentValue, current } from '../../params/live.js';
import type { Schema } from '../../core/options/schema.js';
import { definitionNamed } from '../../steps/registry.js';
import { assignOption } from '../shared/live-options.js';
import type { Layer } from './layer-link.js';
import { readText } from '../shared/text-properties.js';

const LISTS = ['inputSteps', 'gridSteps', 'steps'];

/** What has options: a layer, or one of its steps. */
export interface Owner {
  /** For error messages. */
  name: string;
  schema: Schema;
  /** As it was given, so perhaps a signal. */
  get(option: string): unknown;
  set(option: string, value: unknown): void;
  attribute(option: string): string | null;
}

/** By op, the first step that has it. */
export function stepOwners(layer: Layer): Map<string, Owner> {
  const owners = new Map<string, Owner>();
  for (const list of LISTS) {
    const steps = readText(layer, list, current(Reflect.get(layer, list)));
    for (const [index, step] of Array.isArray(steps) ? steps.entries() : []) {
      const name = String(isRecord(step) && currentValue(step.op));
      const schema = definitionNamed(name)?.options;
      if (!schema || owners.has(name)) continue;
      // A new array, so that the user's own is left as it was.
      const set = (option: string, value: unknown): void =>
        assignOption(layer, list, (steps as unknown[]).with(index, { ...step, [option]: value }));
      owners.set(name, { name, schema, get: (option) => step[option], set, attribute: () => null });
    }
  }
  return owners;
}

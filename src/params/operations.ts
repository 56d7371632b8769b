// What can be done to any parameter or group. They are functions, so that no member's name can clash with one.
import { batch } from './batch.js';
import { GroupModel } from './group-model.js';
import { modelOf } from './handle.js';
import { toJson } from './same.js';
import type { AnyParam, Changes, Description, JsonSchema, LiveSettings } from './types.js';

/** Sets some of a group's values, at any depth and in any order: all of them, or none. */
export function update<P extends AnyParam>(parameter: P, values: NoInfer<Changes<P>>): void {
  modelOf(parameter).set(values);
}

/** Changes settings. A value that no longer fits moves to the nearest that does. */
export function configure<Settings>(
  parameter: AnyParam<unknown, Settings>,
  settings: NoInfer<LiveSettings<Settings>>,
): void {
  modelOf(parameter).configure(settings);
}

/** Goes back to the first values. */
export function reset(parameter: AnyParam): void {
  batch(() => modelOf(parameter).reset());
}

/** Its type and its current settings. A derived value that calls this follows them. */
export function describe(parameter: AnyParam): Description {
  const model = modelOf(parameter);
  const { settings, constant } = model;
  return { ...settings, constant, ...(model instanceof GroupModel && { members: model.members }) };
}

/** A JSON Schema of its values under the current settings. */
export function jsonSchema(parameter: AnyParam): JsonSchema {
  const schema = modelOf(parameter).jsonSchema();
  return toJson({ $schema: 'https://json-schema.org/draft/2020-12/schema', ...schema }) as JsonSchema;
}

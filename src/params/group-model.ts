import { computed, type ReadonlySignal } from '@preact/signals-core';
import { isRecord } from '../core/util.js';
import { quote, suggest } from '../core/errors.js';
import { boolean } from '../core/options/types.js';
import { optional, OptionPath } from '../core/options/schema.js';
import { modelOf } from './handle.js';
import { isSignal } from './live.js';
import { Model, type Change } from './model.js';
import { commonSettings } from './settings.js';
import type { JsonSchema, Members } from './types.js';

/** Members are properties of a signal, so they cannot take the names of its public ones. */
const isReserved = (name: string): boolean =>
  ['', 'value', 'peek', 'subscribe', 'brand', 'toJSON'].includes(name) || name in Object.prototype;

export class GroupModel extends Model {
  readonly members: Readonly<Members>;
  readonly #models = new Map<string, Model>();
  readonly #values: ReadonlySignal<object>;

  constructor(members: Members, settings: unknown) {
    super('group', { ...commonSettings, collapsed: optional(boolean) }, settings);
    const path = new OptionPath('invalid-option', 'param.group');
    if (!isRecord(members) || isSignal(members))
      path.at('members').expected('an object of parameters', members);
    for (const [name, member] of Object.entries(members)) {
      if (isReserved(name))
        path.fail(`a member cannot be named ${quote(name)}. Rename it, and give it a label.`);
      this.#models.set(name, modelOf(member, path.at(name)));
    }
    this.members = Object.freeze({ ...members });
    this.#values = computed(() =>
      Object.freeze(this.#collect((model) => (model.type === 'action' ? undefined : model.value))),
    );
    this.checkSettings();
    for (const [name, model] of this.#models) model.home ??= { group: this, name };
  }

  override get value(): object {
    return this.readDespiteCycles(this.#values);
  }

  override changesFor(values: unknown, path: OptionPath, ignoreUnknown: boolean): Change[] {
    if (!isRecord(values) || isSignal(values) || values instanceof Date)
      return path.expected('an object of values', values);
    return Object.entries(values).flatMap(([name, value]) => {
      const model = this.#models.get(name);
      if (value === undefined || (!model && ignoreUnknown)) return [];
      if (model) return model.changesFor(value, path.at(name), ignoreUnknown);
      return path.fail(`has no member ${quote(name)}. ${suggest(name, [...this.#models.keys()])}`);
    });
  }

  override reset(): void {
    for (const model of this.#models.values()) model.reset();
  }

  override saved(): object {
    return this.#collect((model) => model.saved());
  }

  override jsonSchema(): JsonSchema {
    const properties = this.#collect((model) => model.jsonSchema());
    return { ...this.annotations(), type: 'object', properties, additionalProperties: false };
  }

  #collect(read: (model: Model) => unknown): object {
    const entries = [...this.#models].map(([name, model]) => [name, read(model)]);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
}

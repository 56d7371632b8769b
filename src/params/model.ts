import { computed, signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { isRecord } from '../core/util.js';
import { PixelfoldError } from '../core/errors.js';
import { OptionPath, type Schema } from '../core/options/schema.js';
import { transact, write } from './batch.js';
import { resolveSettings } from './settings.js';
import type { Description, JsonSchema, ParamType } from './types.js';

/** A value on its way into a parameter. */
export interface Change {
  store(): void;
  /** Throws unless the value is within the limits that hold once all changes are stored. */
  verify(): void;
}

/** Settings that decide what type a parameter has. */
const FIXED = ['nullable', 'item'];

/** What stands behind every parameter, action and group. */
export abstract class Model {
  readonly type: ParamType;
  /** The first group that it joined, which gives it its path. */
  home?: { group: Model; name: string };
  readonly #given: Signal<Record<string, unknown>>;
  readonly #settings: ReadonlySignal<Description>;

  constructor(type: ParamType, schema: Schema, given: unknown = {}) {
    const optionPath = new OptionPath('invalid-option', `param.${type}`);
    if (!isRecord(given)) optionPath.at('settings').expected('an object', given);
    this.type = type;
    this.#given = signal({ ...(given as object) });
    this.#settings = computed(() => resolveSettings(type, schema, this.#given.value, optionPath));
  }

  abstract get value(): unknown;
  abstract changesFor(value: unknown, optionPath: OptionPath, ignoreUnknown: boolean): Change[];
  abstract reset(): void;
  /** The part of its value that is saved, if any. */
  abstract saved(): unknown;
  abstract jsonSchema(): JsonSchema | undefined;

  get settings(): Description {
    return this.readDespiteCycles(this.#settings);
  }

  /** A constant group locks its members. */
  get constant(): boolean {
    return this.settings.constant || (this.home?.group.constant ?? false);
  }

  get path(): string {
    return this.home ? [this.home.group.path, this.home.name].filter(Boolean).join('.') : '';
  }

  /** Its name in error messages: its path in a group, or else its label. A group's label would only lengthen paths. */
  get subject(): string {
    const { label } = this.#given.peek();
    return this.path || (typeof label === 'string' && this.type !== 'group' ? label : '');
  }

  get errorPath(): OptionPath {
    return new OptionPath('invalid-option', 'parameter', this.subject);
  }

  /** All are stored before any is verified, since one may set the limits of another. */
  set(value: unknown, ignoreUnknown = false): void {
    transact(() => {
      const changes = this.changesFor(value, this.errorPath, ignoreUnknown);
      for (const change of changes) change.store();
      for (const change of changes) change.verify();
    });
  }

  configure(settings: unknown): void {
    if (!isRecord(settings)) return this.errorPath.expected('configured with an object', settings);
    const fixed = FIXED.find((name) => name in settings);
    if (fixed) this.errorPath.fail(`cannot change its setting "${fixed}". Make a new parameter.`);
    transact(() => {
      write(this.#given, { ...this.#given.peek(), ...settings });
      this.checkSettings();
    });
  }

  protected checkSettings(): void {
    try {
      untracked(() => [this.settings, this.value]);
    } catch (error) {
      if (error instanceof PixelfoldError || (error as Error)?.message !== 'Cycle detected') throw error;
      this.errorPath.fail(
        'has settings that depend on its own value. For two ends that must not cross, use a range.',
      );
    }
  }

  /** An effect whose read throws on a cycle subscribes to nothing. This subscribes it to the settings, so it reruns. */
  protected readDespiteCycles<T>(source: ReadonlySignal<T>): T {
    try {
      return source.value;
    } catch (error) {
      void this.#given.value;
      throw error;
    }
  }

  protected annotations(): JsonSchema {
    const { label, docs } = this.settings;
    return { title: label, description: docs, readOnly: this.constant || undefined };
  }
}

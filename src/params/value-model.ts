import { computed, effect, signal, untracked, type ReadonlySignal, type Signal } from '@preact/signals-core';
import { quote } from '../core/errors.js';
import { optional, OptionPath } from '../core/options/schema.js';
import { write } from './batch.js';
import { Model, type Change } from './model.js';
import type { Rules } from './rules/rules.js';
import { same } from './same.js';
import { callback, commonSettings } from './settings.js';
import type { JsonSchema, ParamType } from './types.js';

/** A parameter that holds a value. */
export class ValueModel extends Model {
  readonly #rules: Rules;
  readonly #initial: unknown;
  readonly #stored: Signal<unknown>;
  /** Derived from the limits, so that nobody ever sees a value outside them, even in the middle of a batch. */
  readonly #fitted: ReadonlySignal<unknown>;

  constructor(type: ParamType, rules: Rules, initial: unknown, settings: unknown) {
    super(type, { ...commonSettings, validate: optional(callback), ...rules.settings }, settings);
    this.#rules = rules;
    this.#initial = untracked(() => {
      const path = new OptionPath('invalid-option', `param.${type}`, 'its value');
      const value = this.read(initial, path);
      this.check(value, path);
      return value;
    });
    this.#stored = signal(this.#initial);
    let last: unknown;
    this.#fitted = computed(() => {
      const value = this.fit(this.#stored.value);
      // An equal array or Date keeps its identity, so that no effect reruns.
      if (last === undefined || !same(value, last)) last = value;
      return last;
    });
    // Stores a value that was clamped, so that it does not jump back when the limits widen again.
    effect(() => {
      const { value } = this;
      if (!same(value, this.#stored.value)) this.#stored.value = value;
    });
  }

  override get value(): unknown {
    return this.readDespiteCycles(this.#fitted);
  }

  read(value: unknown, path: OptionPath): unknown {
    return this.#isNothing(value) ? null : this.#rules.read(value, path, this.settings);
  }

  check(value: unknown, path: OptionPath): void {
    if (this.#isNothing(value)) return;
    this.#rules.check?.(value, path, this.settings);
    const problem = this.settings.validate?.(this.fit(value));
    if (problem) path.fail(`cannot be ${quote(value)}: ${problem}`);
  }

  fit(value: unknown): unknown {
    return this.#isNothing(value) || !this.#rules.fit ? value : this.#rules.fit(value, this.settings);
  }

  override changesFor(given: unknown, path: OptionPath): Change[] {
    const value = this.read(given, path);
    const old = this.value;
    const wasConstant = this.constant;
    const verify = (): void => {
      if (same(value, old) && same(value, this.value)) return;
      // One update may unlock a parameter and set it, or set it and lock it.
      if (wasConstant && this.constant)
        path.fail(`is constant, so it cannot become ${quote(value)}. Leave it at ${quote(old)}.`);
      this.check(value, path);
    };
    return [{ store: () => write(this.#stored, value), verify }];
  }

  override reset(): void {
    if (!this.constant) write(this.#stored, this.#initial);
  }

  override saved(): unknown {
    return this.constant ? undefined : this.value;
  }

  override jsonSchema(): JsonSchema {
    const schema = this.#rules.jsonSchema(this.settings);
    return {
      ...this.annotations(),
      ...(this.settings.nullable ? { anyOf: [schema, { type: 'null' }] } : schema),
      default: this.fit(this.#initial),
    };
  }

  #isNothing(value: unknown): boolean {
    return value === null && this.settings.nullable === true;
  }
}

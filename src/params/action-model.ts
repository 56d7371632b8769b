import { signal } from '@preact/signals-core';
import { OptionPath } from '../core/options/schema.js';
import { Model } from './model.js';
import { callback, commonSettings } from './settings.js';

/** Something to do. Its value counts its runs, so that it can be watched and derived from. */
export class ActionModel extends Model {
  readonly #runs = signal(0);
  readonly #act?: () => unknown;

  constructor(act: (() => unknown) | undefined, settings: unknown) {
    super('action', commonSettings, settings);
    if (act !== undefined)
      callback.check(act, new OptionPath('invalid-option', 'param.action', 'its first argument'));
    this.#act = act;
    this.checkSettings();
  }

  override get value(): number {
    return this.#runs.value;
  }

  run(): unknown {
    if (this.constant) this.errorPath.fail('is constant, so it cannot run.');
    const result = this.#act?.();
    this.#runs.value = this.#runs.peek() + 1;
    return result;
  }

  override changesFor(_: unknown, path: OptionPath): never {
    return path.fail('is an action, and takes no value. Call its run().');
  }

  override reset(): void {
    // What has run cannot be undone.
  }

  override saved(): undefined {
    return undefined;
  }

  override jsonSchema(): undefined {
    return undefined;
  }
}

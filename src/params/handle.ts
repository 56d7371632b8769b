import { Signal } from '@preact/signals-core';
import { OptionPath } from '../core/options/schema.js';
import type { Model } from './model.js';
import type { AnyParam, Param, settingsType } from './types.js';
import { tagInstances } from '../core/proxies.js';

const models = new WeakMap<object, Model>();

/** What users hold: a signal and no more, so that nearly any name is free for a group's members. */
export class Handle<T, Settings> extends Signal<T> implements Param<T, Settings> {
  static {
    tagInstances(this, 'Param');
  }

  declare readonly [settingsType]: Settings;

  constructor(model: Model) {
    super();
    // Its inherited state goes unused, and would only crowd a group's members in Object.keys.
    for (const key of Object.keys(this)) Reflect.deleteProperty(this, key);
    models.set(this, model);
  }

  override get value(): T {
    return modelOf(this).value as T;
  }

  override set value(value: T) {
    modelOf(this).set(value);
  }
}

export const isParam = (value: unknown): value is AnyParam => models.has(value as object);

export function modelOf(parameter: unknown, path?: OptionPath): Model {
  return (
    models.get(parameter as object) ??
    (path ?? new OptionPath('invalid-option', 'param', 'its first argument')).expected(
      'a parameter, such as param.number(1)',
      parameter,
    )
  );
}

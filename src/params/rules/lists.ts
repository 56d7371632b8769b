import { isArrayLike } from '../../core/util.js';
import { integer } from '../../core/options/types.js';
import { optional, required } from '../../core/options/schema.js';
import { modelOf } from '../handle.js';
import { setting } from '../settings.js';
import type { Description } from '../types.js';
import { ValueModel } from '../value-model.js';
import type { Rules } from './rules.js';

const item = setting((value, path) =>
  modelOf(value, path) instanceof ValueModel ? value : path.fail('cannot be a group or an action.'),
);

const itemOf = (settings: Description): ValueModel => modelOf(settings.item) as ValueModel;

export const listRules: Rules<readonly unknown[]> = {
  settings: { item: required(item), minLength: optional(integer(0)), maxLength: optional(integer(0)) },
  read: (value, path, settings) =>
    isArrayLike(value)
      ? Array.from(value, (each, i) => itemOf(settings).read(each, path.at(i)))
      : path.expected('an array', value),
  check(values, path, settings) {
    const { minLength = 0, maxLength = Infinity } = settings;
    if (values.length < minLength) path.expected(`a list of ${minLength} or more`, values);
    if (values.length > maxLength) path.expected(`a list of ${maxLength} or fewer`, values);
    values.forEach((each, i) => itemOf(settings).check(each, path.at(i)));
  },
  fit(values, settings) {
    const fitted = values.slice(0, settings.maxLength).map((each) => itemOf(settings).fit(each));
    while (fitted.length < (settings.minLength ?? 0)) fitted.push(itemOf(settings).value);
    return Object.freeze(fitted);
  },
  jsonSchema: (settings) => ({
    type: 'array',
    items: itemOf(settings).jsonSchema(),
    minItems: settings.minLength,
    maxItems: settings.maxLength,
  }),
};

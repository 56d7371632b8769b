import { isRecord } from '../../core/util.js';
import { isParam, modelOf } from '../../params/handle.js';
import { describe } from '../../params/operations.js';
import type { Action, AnyParam } from '../../params/types.js';
import { OptionPath } from '../../core/options/schema.js';
import { isSignal } from '../../params/live.js';
import { humanize, orBroken, type Field } from './field.js';

/** `label` is for a parameter that has none of its own. */
export function paramField(parameter: AnyParam, id: string, label?: string): Field {
  const model = modelOf(parameter);
  const name = label ?? humanize(model.home?.name ?? model.type);
  return orBroken(id, name, () => {
    const { type, label = name, members } = describe(parameter);
    const base = { id, label, path: model.subject };
    if (type === 'action')
      return fieldOf(parameter, { ...base, value: null, set: (parameter as Action).run });
    if (!members)
      return fieldOf(parameter, { ...base, value: parameter.value, set: (value) => model.set(value) });
    const group = fieldOf(parameter, { ...base, value: null, set: (value) => model.set(value) });
    return { ...group, fields: memberFields(members, id).map((field) => locked(field, group.constant)) };
  });
}

/** The fields for the `params` of `<pf-controls>`. A group without a label needs no frame. */
export function paramFields(params: unknown): Field[] {
  if (isParam(params)) {
    const field = paramField(params, 'param');
    const isBare = field.type === 'group' && !field.hidden && describe(params).label === undefined;
    return isBare ? (field.fields ?? []) : [field];
  }
  const optionPath = new OptionPath('invalid-option', 'pf-controls', 'params');
  if (!isRecord(params) || isSignal(params))
    return optionPath.expected('a parameter, a group or an object of parameters', params);
  for (const [name, member] of Object.entries(params)) modelOf(member, optionPath.at(name));
  return memberFields(params as Record<string, AnyParam>, 'param');
}

function memberFields(members: Readonly<Record<string, AnyParam>>, id: string): Field[] {
  return Object.entries(members).map(([name, member], i) => paramField(member, `${id}-${i}`, humanize(name)));
}

function fieldOf(rules: AnyParam, base: Pick<Field, 'id' | 'label' | 'path' | 'value' | 'set'>): Field {
  const { item, ...settings } = describe(rules);
  const field: Field = { ...settings, ...base };
  if (!item) return field;
  const values = base.value as unknown[];
  const itemField = (value: unknown, i: number): Field =>
    fieldOf(item, {
      id: `${base.id}-${i}`,
      label: `${describe(item).label ?? base.label} ${i + 1}`,
      path: base.path,
      value,
      set: (next) => base.set(values.with(i, next)),
    });
  return locked({ ...field, newItem: item.value, fields: values.map(itemField) }, field.constant);
}

function locked(field: Field, constant: boolean): Field {
  return constant ? { ...field, constant, fields: field.fields?.map((each) => locked(each, true)) } : field;
}

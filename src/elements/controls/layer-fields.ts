import { Computed } from '@preact/signals-core';
import type { ColumnType } from '../../core/table/column.js';
import type { Table } from '../../core/table/table.js';
import { isRecord, kebabCase } from '../../core/util.js';
import { quote, suggest } from '../../core/errors.js';
import { isParam } from '../../params/handle.js';
import type { AnyParam } from '../../params/types.js';
import { COLORMAP_NAMES } from '../../core/color/colormaps.js';
import { OptionPath, type Option } from '../../core/options/schema.js';
import { isSignal, currentValue } from '../../params/live.js';
import { assignOption } from '../shared/live-options.js';
import { humanize, orBroken, type Field } from './field.js';
import type { Layer } from './layer-link.js';
import { checkedOrNot, optionText } from './option-text.js';
import { paramField } from './param-fields.js';
import { sliceEntries, sliceField } from './slice-fields.js';
import { stepOwners, type Owner } from './step-options.js';
import { readText } from '../shared/text-properties.js';

/** For names that say too little as labels. */
const LABELS: Record<string, string> = {
  agg: 'Reduction',
  cmap: 'Colour map',
  how: 'Shading',
  colorKey: 'Colour key',
  colorBaseline: 'Colour baseline',
};

function ownerOf(layer: Layer): Owner {
  return {
    name: layer.localName,
    schema: layer.schema,
    get: (option) => readText(layer, option, Reflect.get(layer, option)),
    set: (option, value) => assignOption(layer, option, value),
    attribute: (option) => layer.getAttribute(kebabCase(option)),
  };
}

/** The layer's own options, and as `op.option` those of the steps that it has no attributes for. */
export function allEntries(layer: Layer): string[] {
  const added = [...stepOwners(layer).values()].filter(({ schema }) =>
    Object.keys(schema).some((name) => !(name in layer.schema)),
  );
  return [
    ...sliceEntries(layer),
    ...Object.keys(layer.schema),
    ...added.flatMap(({ name, schema }) => Object.keys(schema).map((option) => `${name}.${option}`)),
  ];
}

/** `entry` is an option's name as an attribute or a property, with an optional label: `cmap: Colours`. */
export function layerField(layer: Layer, entry: string, user: string): Field {
  const [path, ownLabel] = entry.trim().split(/\s*:\s*(.*)/s);
  const ofSlice = sliceField(layer, path, ownLabel, user);
  if (ofSlice) return ofSlice;
  const [given, op] = path
    .split(/\.(.*)/s)
    .filter(Boolean)
    .reverse();
  const optionPath = new OptionPath('invalid-option', user);
  const steps = stepOwners(layer);
  const owner =
    op === undefined
      ? ownerOf(layer)
      : (steps.get(op) ??
        optionPath.fail(`<${layer.localName}> has no step ${quote(op)}. ${suggest(op, [...steps.keys()])}`));
  const names = Object.keys(owner.schema);
  const name =
    names.find((each) => kebabCase(each) === kebabCase(given ?? '')) ??
    optionPath.fail(
      `${op ?? `<${layer.localName}>`} has no option ${quote(given)}. ${suggest(given, names.map(kebabCase))}`,
    );
  const words =
    op === undefined ? (LABELS[name] ?? humanize(name)) : `${humanize(op)} ${humanize(name).toLowerCase()}`;
  const id = ['option', op ?? [], name].flat().join('-');
  const label = ownLabel || words;
  const field = orBroken(id, label, () => optionField(layer, owner, name, id, label));
  return ownLabel ? { ...field, label } : field;
}

export function columnsHolding(table: Table, types: readonly ColumnType[] | undefined): readonly string[] {
  return types
    ? table.names.filter((name) => types.includes(table.column(name, 'control').type))
    : table.names;
}

function optionField(layer: Layer, owner: Owner, name: string, id: string, label: string): Field {
  const option = owner.schema[name];
  const held = owner.get(name);
  const check = (value: unknown, path: string): void => {
    if (value !== null) option.check(value, new OptionPath('invalid-option', owner.name, path));
  };
  if (isParam(held)) {
    const field = paramField(held, id, label);
    const set = (value: unknown): unknown => {
      check(value, field.path);
      return field.set(value);
    };
    return { ...field, set };
  }
  const nested = isSignal(held) ? [] : signalsIn(held);
  const parameters = nested.filter(isParam);
  const base = { id, label, path: name, hidden: false };
  if (parameters.length > 0) return nestedField(parameters, base);

  const given = currentValue(held) ?? null;
  // A layer picks its default colours to suit the page, so the declared ones may not be what it shows.
  const value = given ?? (option.control?.type === 'colormap' ? null : (option.fallback ?? null));
  const text = optionText(option, value, owner.attribute(name));
  return {
    ...base,
    constant: held instanceof Computed || nested.length > 0,
    nullable: option.presence !== 'required',
    unset: 'default',
    value,
    text,
    fromText: option.fromText,
    set(next) {
      if (next === null && option.presence === 'required')
        new OptionPath('invalid-option', owner.name, name).fail('is required.');
      check(next, name);
      owner.set(name, next ?? undefined);
    },
    ...inputFor(option, value, text, layer),
  };
}

/** An option such as `[low, high]` is edited through the parameters inside it. */
function nestedField(parameters: AnyParam[], base: Pick<Field, 'id' | 'label' | 'path' | 'hidden'>): Field {
  const { id, label } = base;
  if (parameters.length === 1) return paramField(parameters[0], id, label);
  const fields = parameters.map((each, i) => paramField(each, `${id}-${i}`, `${label} ${i + 1}`));
  return { ...base, type: 'group', constant: false, value: null, set: () => undefined, fields };
}

function signalsIn(value: unknown): unknown[] {
  if (isSignal(value)) return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(signalsIn) : [];
}

function inputFor(
  option: Option,
  value: unknown,
  text: string,
  layer: Layer,
): Partial<Field> & Pick<Field, 'type'> {
  const { control } = option;
  if (!control) return { type: 'text' };
  // The default of a choice is among its choices already.
  const nullable = option.presence === 'optional';
  switch (control.type) {
    case 'choice':
      return { ...control, nullable, value: control.choices.includes(text) ? text : value };
    case 'colormap':
      return { ...control, choices: COLORMAP_NAMES };
    case 'column': {
      const { table } = layer;
      return table
        ? { type: 'choice', nullable, choices: columnsHolding(table, control.holding) }
        : { type: 'text', awaitsTable: true };
    }
    case 'reduction': {
      const { table } = layer;
      const { types, columnless } = control;
      return table ? { type: 'reduction', choices: types, columnless, table } : { type: 'text' };
    }
    case 'range': {
      const ends = checkedOrNot(option, value) as number[] | undefined;
      if (!ends) return { type: value === null ? 'range' : 'text' };
      const areTimes = Array.from(value as unknown[]).some(
        (end) => typeof end === 'string' || end instanceof Date,
      );
      return areTimes
        ? { type: 'dateRange', value: ends.map((end) => new Date(end)) }
        : { type: 'range', value: ends };
    }
    default:
      // A wrong value, as from a mistyped attribute, can only be shown as text.
      return value === null || checkedOrNot(option, value) !== undefined ? control : { type: 'text' };
  }
}

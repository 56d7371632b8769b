// Inputs for the `variable` and the `select` of a layer that shows a grid file.
import { quote, suggest } from '../../core/errors.js';
import { OptionPath } from '../../core/options/schema.js';
import { dimensionsOf, entriesIn, textOf } from '../../io/grid/select.js';
import { fileOf } from '../../io/grid/opened.js';
import type { SliceOptions } from '../../io/grid/types.js';
import { isParam } from '../../params/handle.js';
import { current } from '../../params/live.js';
import { assignOption } from '../shared/live-options.js';
import { optionsFrom } from '../shared/properties.js';
import { readText } from '../shared/text-properties.js';
import { capitalize, orBroken, type Field } from './field.js';
import type { Layer } from './layer-link.js';
import { paramField } from './param-fields.js';

const sliceOptionsOf = (layer: Layer): SliceOptions => optionsFrom(layer, { variable: true, select: true });

export const sliceEntries = (layer: Layer): string[] =>
  fileOf(layer.dataLoader?.value) ? ['variable', 'select'] : [];

function variableField(layer: Layer, base: Omit<Field, 'type'>): Field {
  const held: unknown = Reflect.get(layer, 'variable');
  if (isParam(held)) return paramField(held, base.id, base.label);
  const file = fileOf(layer.dataLoader?.value);
  const { variable, select } = sliceOptionsOf(layer);
  const set = (name: unknown): void => assignOption(layer, 'variable', name || undefined);
  if (!file)
    return {
      ...base,
      type: 'text',
      awaitsTable: true,
      value: variable ?? null,
      text: String(variable ?? ''),
      set,
    };
  const { variables } = file.resolve({ variable, select });
  const choices = file.variables.filter(({ step }) => step === variables[0].step).map(({ name }) => name);
  const value = variables.map(({ name }) => name).join(', ');
  return { ...base, type: 'choice', choices, value, set, constant: false };
}

/** A slider for each dimension, which counts its steps and shows their values. Undefined until the file is open. */
function dimensionFields(layer: Layer): Field[] | undefined {
  const file = fileOf(layer.dataLoader?.value);
  if (!file) return undefined;
  const { variables, indexes } = file.resolve(sliceOptionsOf(layer));
  // Any parameters among the entries stay in them.
  const entries = (): Record<string, unknown> =>
    entriesIn(readText(layer, 'select', current(Reflect.get(layer, 'select'))));
  return dimensionsOf(variables).map(({ name, unit, values }, i) => {
    const [id, label] = [`option-select-${i}`, capitalize(name)];
    const held = entries()[name];
    const parameter = [held, ...Object.values(held ?? {})].find(isParam);
    if (parameter) return { ...paramField(parameter, id, label), path: name };
    const last = values.length - 1;
    return {
      id,
      label,
      path: name,
      type: 'integer',
      constant: false,
      hidden: last === 0,
      min: 0,
      max: last,
      value: indexes[name],
      format: (index) => [textOf(values[index as number]), unit].filter(Boolean).join(' '),
      set(index) {
        const select = { ...entries(), [name]: { index } };
        file.resolve({ ...sliceOptionsOf(layer), select: { [name]: { index } } } as SliceOptions);
        assignOption(layer, 'select', select);
      },
    };
  });
}

/** For the entries `variable`, `select` and `select.time`. Undefined for any other. */
export function sliceField(
  layer: Layer,
  entry: string,
  ownLabel: string | undefined,
  user: string,
): Field | undefined {
  const [, option, name] = /^(variable$|select)(?:\.(.+))?$/s.exec(entry) ?? [];
  if (!option) return undefined;
  const label = ownLabel || capitalize(name ?? option);
  const id = `option-${entry.replace(/\W/g, '-')}`;
  const base = { id, label, path: entry, constant: false, hidden: false, value: null, set: () => undefined };
  return orBroken(id, label, () => {
    if (option === 'variable') return variableField(layer, base);
    const fields = dimensionFields(layer);
    if (!fields) return { ...base, type: 'text', awaitsTable: true, hidden: true };
    if (name === undefined)
      return { ...base, type: 'group', fields, hidden: fields.every(({ hidden }) => hidden) };
    const names = fields.map(({ path }) => path);
    const field =
      fields[names.indexOf(name)] ??
      new OptionPath('invalid-option', user).fail(
        `the variable has no dimension ${quote(name)}. ${suggest(name, names)}`,
      );
    return { ...field, id, label };
  });
}

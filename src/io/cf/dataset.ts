// Named arrays with named dimensions and attributes: what NetCDF and Zarr have in common.
import type { Quantity } from '../../core/about.js';
import type { Cells, Span } from '../grid/types.js';

export type Attributes = Record<string, string | number[] | undefined>;

export type NumberType = `${'int' | 'uint'}${8 | 16 | 32 | 64}` | 'float32' | 'float64';

export interface Variable {
  /** With its groups, as in "model/tas". */
  name: string;
  /** What users call it, if not `name`. A pyramid's variable goes without its level. */
  title?: string;
  dimensions: string[];
  shape: number[];
  /** `char` is text whose last dimension counts the letters. */
  type: NumberType | 'text' | 'char';
  attributes: Attributes;
  /** Whether its valid range is written in floats. For packed integers, it then applies after unpacking. */
  hasFloatRange?: boolean;
  chunks?: number[];
  /** As stored, with the last dimension running fastest. 64-bit integers become float64. */
  read(spans: Span[], signal?: AbortSignal): Promise<Cells | string[]>;
  /** The same variable in coarser cells, the finest first. */
  overviews?: Variable[];
}

export interface Dataset {
  variables: Map<string, Variable>;
  /** Whether cells that were never written hold NetCDF's default fill values. */
  hasDefaultFills?: boolean;
  /** For a store that cannot be listed: adds these variables, and those that they refer to. */
  discover?(names: string[], signal?: AbortSignal): Promise<void>;
}

export function textIn({ attributes }: Variable, name: string): string | undefined {
  const value = attributes[name];
  return (typeof value === 'string' && value.trim()) || undefined;
}

/** Some writers give numbers as text. */
export function numbersIn({ attributes }: Variable, name: string): number[] {
  const value = attributes[name] ?? [];
  if (typeof value !== 'string') return value;
  return (value.match(/[^\s,]+/g) ?? []).map((word) => Number(word.replace(/(?<=\d|\.)f$/, '')));
}

export const wordsIn = (variable: Variable, name: string): string[] =>
  textIn(variable, name)?.split(/\s+/) ?? [];

export const isNumeric = ({ type }: Variable): boolean => type !== 'text' && type !== 'char';

export const groupOf = (name: string): string => name.slice(0, name.lastIndexOf('/') + 1);

export const baseName = (name: string): string => name.slice(groupOf(name).length);

/** A name in an attribute, or of a dimension, is looked for in a variable's own group, and then in those around it. */
export function lookUp({ variables }: Dataset, from: Variable, name: string): Variable | undefined {
  if (name.startsWith('/')) return variables.get(name.slice(1));
  for (let group = groupOf(from.name); ; group = groupOf(group.slice(0, -1))) {
    const found = variables.get(group + name);
    if (found || group === '') return found;
  }
}

export function quantityIn(variable: Variable): Quantity {
  const label = textIn(variable, 'long_name') ?? textIn(variable, 'standard_name')?.replaceAll('_', ' ');
  const unit = textIn(variable, 'units')?.replace(/^degrees?[_ ]?(?:(e)(?:ast)?|n(?:orth)?)$/i, (_, east) =>
    east ? '°E' : '°N',
  );
  return {
    label: label ?? baseName(variable.title ?? variable.name),
    ...(unit && !/^(1|none|-)$/i.test(unit) && { unit }),
  };
}

/** All of the dimensions that `indexes` leaves out, and one place along each of the others. */
export const spansAt = ({ dimensions, shape }: Variable, indexes: Record<string, number> = {}): Span[] =>
  dimensions.map((name, i) =>
    Object.hasOwn(indexes, name) ? [indexes[name], indexes[name] + 1] : [0, shape[i]],
  );

// From the options `variable` and `select` to names and indexes.
import { quote, suggest } from '../../core/errors.js';
import { parseIso } from '../../core/iso-time.js';
import { isRecord } from '../../core/util.js';
import { FileError } from '../file-error.js';
import type { Coordinate, GridDimension, GridVariable } from './types.js';

const refuse = (problem: string): never => {
  throw new FileError('invalid-option', problem);
};

/** Undefined if the option is not set. A name may hold a comma, so the whole text is tried first. */
export function namesIn(variable: unknown, known: string[]): string[] | undefined {
  if (variable === undefined || variable === null || variable === '') return undefined;
  if (typeof variable === 'string')
    return known.includes(variable) ? [variable] : variable.split(',').map((name) => name.trim());
  const isList = Array.isArray(variable) && variable.every((name) => typeof name === 'string');
  return isList && variable.length > 0
    ? variable
    : refuse(`variable must be a name or a list of names, not ${quote(variable)}.`);
}

/** As text, it is written "time: 2020-03-01, depth: nearest 50, member: index 2". */
export function entriesIn(select: unknown): Record<string, unknown> {
  if (select === undefined || select === null || select === '') return {};
  if (isRecord(select) && !(select instanceof Date)) return select;
  const wrong = (): never =>
    refuse(`select must be an object, or text such as "time: 2020-03-01, depth: 50", not ${quote(select)}.`);
  if (typeof select !== 'string') return wrong();
  return Object.fromEntries(
    select.split(',').map((entry) => {
      const [, name, way, value] =
        /^\s*([^:]+?)\s*:\s*(?:(index|nearest)\s+)?(\S.*?)\s*$/.exec(entry) ?? wrong();
      return [name, way ? { [way]: value } : value];
    }),
  );
}

/** Those that several variables share come once. */
export const dimensionsOf = (variables: GridVariable[]): GridDimension[] => [
  ...new Map(variables.flatMap(({ dimensions }) => dimensions).map((each) => [each.name, each])).values(),
];

/** A time has no more digits than it needs. */
export function textOf(value: Coordinate): string {
  if (typeof value === 'number')
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(7)));
  return typeof value === 'string' ? value : value.toISOString().replace(/(T00:00)?(:00)?\.000Z$|Z$/, '');
}

export const describe = ({ name, unit, values }: GridDimension, index: number): string =>
  [name, textOf(values[index]), unit].filter(Boolean).join(' ');

const toNumber = (given: unknown): number =>
  typeof given === 'number' || (typeof given === 'string' && given.trim() !== '') ? Number(given) : NaN;

function toTime(given: unknown): number {
  if (typeof given === 'string') return parseIso(given);
  return given instanceof Date || typeof given === 'number' ? Number(given) : NaN;
}

/** -1 if the coordinates are text, or what is given is no number or time. */
function nearestIndex(values: Coordinate[], given: unknown): number {
  const wanted = values[0] instanceof Date ? toTime(given) : toNumber(given);
  let nearest = -1;
  let least = Infinity;
  for (const [index, value] of values.entries()) {
    const distance = typeof value === 'string' ? NaN : Math.abs(Number(value) - wanted);
    if (distance < least) [nearest, least] = [index, distance];
  }
  return nearest;
}

/** All that a value names: the one that it equals, or else the times in the year, month or day that it writes. */
function matches(values: Coordinate[], given: unknown): number[] {
  const where = (test: (value: Coordinate) => boolean): number[] =>
    values.flatMap((value, index) => (test(value) ? index : []));
  const [first] = values;
  if (typeof first === 'number') {
    const wanted = toNumber(given);
    const equal = where((value) => value === wanted);
    // A float32 holds 0.1 only roughly, and messages show seven digits.
    const isRounded = (value: Coordinate): boolean =>
      value === Math.fround(wanted) || Number(textOf(value)) === wanted;
    return equal.length > 0 ? equal : where(isRounded);
  }
  const text = (given instanceof Date ? given.toISOString() : String(given)).replace(/(?<=\d) (?=\d)/, 'T');
  const time = toTime(given);
  const equal = where((value) =>
    value instanceof Date
      ? Number(value) === time
      : value === given || value === text.replace(/(T00:00)?(:00)?(\.000)?Z?$/, ''),
  );
  if (equal.length > 0 || !/^\d{4}(-\d\d){0,2}$/.test(text)) return equal;
  return where((value) => textOf(value).startsWith(text));
}

export function indexOf(dimension: GridDimension, given: unknown): number {
  const { name, values } = dimension;
  const last = values.length - 1;
  const fail = (problem: string): never => refuse(`select: ${name} ${problem}`);
  if (isRecord(given) && !(given instanceof Date)) {
    const way = Object.keys(given).join();
    if (way === 'index') {
      const index = toNumber(given.index);
      if (Number.isInteger(index) && index >= -values.length && index <= last)
        return index < 0 ? index + values.length : index;
      return fail(`has the indexes 0 to ${last}, and not ${quote(given.index)}.`);
    }
    if (way !== 'nearest') return fail(`takes a value, { index } or { nearest }, not ${quote(given)}.`);
    if (typeof values[0] === 'string')
      return fail(`has values such as ${quote(values[0])}, which are text, so none is nearest.`);
    const index = nearestIndex(values, given.nearest);
    return index < 0 ? fail(`has no value near ${quote(given.nearest)}.`) : index;
  }
  const found = matches(values, given);
  if (found.length === 1) return found[0];
  if (found.length > 1)
    return fail(`has ${found.length} values for ${quote(given)}. The first is "index ${found[0]}".`);
  const isTime = values[0] instanceof Date;
  const nearest = isTime && typeof given === 'number' ? -1 : nearestIndex(values, given);
  const advice =
    typeof values[0] === 'string' && values.length <= 20
      ? suggest(given, values.map(textOf))
      : `It runs from ${textOf(values[0])} to ${textOf(values[last])}${nearest < 0 ? '' : `, and the nearest is ${textOf(values[nearest])}`}.`;
  return fail(`has no value ${quote(given)}. ${advice} For a position, write "${name}: index 0".`);
}

export function overviewIn({ overview }: Record<string, unknown>): number | undefined {
  if (overview === undefined || overview === null) return undefined;
  const level = toNumber(overview);
  return Number.isInteger(level) && level >= 0
    ? level
    : refuse(`select: overview must be a whole number from 0, not ${quote(overview)}.`);
}

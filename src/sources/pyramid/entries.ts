// A tile's entries, and their bytes. An entry is the state of one aggregate for some rows of one cell.
import { CountState } from '../../steps/reductions/states/count.js';
import type { AnyState } from '../../steps/reductions/states/index.js';
import { MixState } from '../../steps/reductions/states/mix.js';
import { SumsState } from '../../steps/reductions/states/sums.js';
import type { Aggregate } from './format.js';

export type Values = Int32Array | Float64Array;

const SELECTED = ['row', 'position', 'value', 'lookup'] as const;
export const STATE_FIELDS = {
  count: ['count'],
  sums: ['count', 'sum'],
  moments: ['count', 'sum', 'origin', 'squares'],
  first: SELECTED,
  last: SELECTED,
  min: SELECTED,
  max: SELECTED,
} as const;

export type StateField = (typeof STATE_FIELDS)[Aggregate['state']][number];

/** A field that an aggregate does not need is empty. */
export type States = Record<StateField, Values>;

/**
 * `cell` is a place on the tile's Z curve. `loose` lists the entries that no view can bin by their cell, since their
 * rows lie near an edge or beyond the root tile. `x` and `y` hold their coordinates, or NaN where the cell will do.
 */
export type Entries = States & Record<'cell' | 'loose' | 'x' | 'y' | 'group', Values>;

const fieldsOf = ({ state }: Aggregate): (keyof Entries)[] => [
  ...(['cell', 'loose', 'x', 'y', 'group'] as const),
  ...STATE_FIELDS[state],
];

const HEADER_BYTES = 6;
const FLOAT_BYTES = 8;
/** The difference of two integers below this still fits 32 bits, with its sign. */
const MAX_INTEGER = 2 ** 30;

const zigzag = (value: number): number => (value << 1) ^ (value >> 31);

/** Small integers as narrow as they can be, or their differences if those are narrower. Undefined for any other values. */
function asIntegers(values: Values): { words: Int32Array; width: number; isDelta: boolean } | undefined {
  const words = new Int32Array(values.length);
  let deltaBitsSaved = 0;
  for (let i = 0, previous = 0; i < values.length; i++) {
    const value = values[i] | 0;
    if (value !== values[i] || value >= MAX_INTEGER || value <= -MAX_INTEGER) return undefined;
    deltaBitsSaved += Math.clz32(zigzag(value - previous)) - Math.clz32(value < 0 ? -value : value);
    words[i] = previous = value;
  }
  const isDelta = deltaBitsSaved > 0;
  let allBits = 1;
  for (let i = words.length - 1; i >= 0; i--) {
    words[i] = zigzag(isDelta && i > 0 ? words[i] - words[i - 1] : words[i]);
    allBits |= words[i];
  }
  return { words, width: 4 - (Math.clz32(allBits) >> 3), isDelta };
}

/** All the values' lowest bytes come first, then the next, since bytes of one rank compress well together. */
function encodeField(values: Values): Uint8Array {
  const { length } = values;
  const {
    words = values instanceof Float64Array ? values : new Float64Array(values),
    width = FLOAT_BYTES,
    isDelta,
  } = asIntegers(values) ?? {};
  const bytes = new Uint8Array(HEADER_BYTES + width * length);
  new DataView(bytes.buffer).setUint32(0, length, true);
  bytes.set([width, isDelta ? 1 : 0], 4);
  const source = new Uint8Array(words.buffer, words.byteOffset);
  const stride = words.BYTES_PER_ELEMENT;
  for (let rank = 0, at = HEADER_BYTES; rank < width; rank++)
    for (let i = 0; i < length; i++) bytes[at++] = source[i * stride + rank];
  return bytes;
}

export const encodeEntries = (entries: Entries, aggregate: Aggregate): Uint8Array[] =>
  fieldsOf(aggregate).map((name) => encodeField(entries[name]));

function decodeField(planes: Uint8Array, length: number, width: number, isDelta: boolean): Values {
  if (width === FLOAT_BYTES) {
    const bytes = new Uint8Array(planes.length);
    for (let rank = 0, at = 0; rank < width; rank++)
      for (let i = 0; i < length; i++) bytes[i * width + rank] = planes[at++];
    return new Float64Array(bytes.buffer);
  }
  const words = new Int32Array(planes.subarray(0, length));
  for (let rank = 1, at = length; rank < width; rank++)
    for (let i = 0; i < length; i++) words[i] |= planes[at++] << (8 * rank);
  const carried = isDelta ? -1 : 0;
  for (let i = 0, value = 0; i < length; i++)
    words[i] = value = ((value & carried) + ((words[i] >>> 1) ^ -(words[i] & 1))) | 0;
  return words;
}

export function decodeEntries(bytes: Uint8Array, aggregate: Aggregate): Entries {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = 0;
  const fields = fieldsOf(aggregate).map((name) => {
    const length = view.getUint32(end, true);
    const [width, isDelta] = bytes.subarray(end + 4, end + HEADER_BYTES);
    const start = end + HEADER_BYTES;
    end = start + width * length;
    if (!(width > 0 && end <= bytes.length)) throw new Error('a tile is shorter than its entries.');
    return [name, decodeField(bytes.subarray(start, end), length, width, isDelta === 1)];
  });
  return Object.fromEntries(fields) as Entries;
}

/** Merges entry i into cell `targets[i]` of a state, unless that is negative. For a mix, `layers` divides a target. */
export function addEntries(state: AnyState, states: States, targets: Int32Array, layers = 1): void {
  const { count, sum, origin, squares, row, value, lookup } = states;
  const { length } = targets;
  if (state instanceof CountState) {
    state.addAll(targets, count);
  } else if (state instanceof MixState) {
    for (let i = 0; i < length; i++)
      if (targets[i] >= 0) state.add(Math.floor(targets[i] / layers), targets[i] % layers, count[i]);
  } else if (!(state instanceof SumsState)) {
    const [hasValues, hasLookups] = [value.length > 0, lookup.length > 0];
    for (let i = 0; i < length; i++)
      if (targets[i] >= 0)
        state.add(targets[i], row[i], hasValues ? value[i] : 0, hasLookups ? lookup[i] : NaN);
  } else if (state.measure.squares) {
    for (let i = 0; i < length; i++)
      if (targets[i] >= 0) state.addDistances(targets[i], count[i], origin[i], sum[i], squares[i]);
  } else {
    for (let i = 0; i < length; i++) if (targets[i] >= 0) state.add(targets[i], count[i], sum[i], 0);
  }
}

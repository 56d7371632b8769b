// From stored numbers to the values that they stand for.
import type { Cells, Span } from '../grid/types.js';
import { checkLimit } from '../limits.js';
import { numbersIn, textIn, type Dataset, type Variable } from './dataset.js';

const FLOAT_FILL = 9.969209968386869e36;
/** Bytes have none, since all their values may be in use. */
const DEFAULT_FILLS: Partial<Record<Variable['type'], number>> = {
  int16: -32767,
  uint16: 65535,
  int32: -2147483647,
  uint32: 4294967295,
  int64: -(2 ** 63),
  uint64: 2 ** 64,
  float32: FLOAT_FILL,
  float64: FLOAT_FILL,
};

export type Floats = Float32Array | Float64Array;

function validRange(variable: Variable): [number, number] {
  const [low, high] = numbersIn(variable, 'valid_range');
  const only = (name: string): number | undefined => numbersIn(variable, name)[0];
  return high === undefined ? [only('valid_min') ?? NaN, only('valid_max') ?? NaN] : [low, high];
}

/** Gives a value that is stored in the variable's type, or written for it, as the number that is meant. */
function meaningFor(variable: Variable): (stored: number) => number {
  const { type } = variable;
  if (type === 'float32') return Math.fround;
  const size = 2 ** Number(/\d+/.exec(type));
  const unsigned = textIn(variable, '_Unsigned')?.toLowerCase();
  if (unsigned === 'true' && type.startsWith('int')) return (value) => (value < 0 ? value + size : value);
  if (unsigned === 'false' && type.startsWith('uint'))
    return (value) => (value >= size / 2 ? value - size : value);
  return (value) => value;
}

/** Applies `_Unsigned`, the fill and missing values, the valid range, `scale_factor` and `add_offset`. */
function unpack(
  { hasDefaultFills }: Dataset,
  variable: Variable,
  stored: Cells,
  onInvalid?: () => void,
): Floats {
  const { type } = variable;
  const meant = meaningFor(variable);
  const [scale = 1] = numbersIn(variable, 'scale_factor');
  const [offset = 0] = numbersIn(variable, 'add_offset');
  if (!Number.isFinite(scale + offset))
    throw new Error(`the scale or the offset of ${variable.name} is no number.`);
  const isPacked = scale !== 1 || offset !== 0;
  const isInteger = type.includes('int');

  const fills = numbersIn(variable, '_FillValue');
  // Packing spreads the values over all of an integer type, the default fill included.
  const usesDefault = hasDefaultFills && fills.length === 0 && !(isPacked && isInteger);
  const missing = [
    ...fills,
    ...numbersIn(variable, 'missing_value'),
    (usesDefault && DEFAULT_FILLS[type]) || NaN,
  ]
    .map(meant)
    .filter((value) => !Number.isNaN(value));

  const isRangeUnpacked = isPacked && isInteger && variable.hasFloatRange;
  const toStored = (end: number, side: number): number =>
    (end - offset) / scale + side * Math.sign(scale) * 0.5;
  const ends = validRange(variable).map((end, i) =>
    isRangeUnpacked ? toStored(end, 2 * i - 1) : meant(end),
  );
  if (isRangeUnpacked && scale < 0) ends.reverse();
  // Writers that mean unsigned bytes give the range 0 to -1, and others 0 to 0 for none. Either would leave no values.
  const [low, high] = ends[0] >= ends[1] ? [NaN, NaN] : ends;

  const isNarrow = !isPacked && /^(float32|u?int(8|16))$/.test(type);
  const values = isNarrow ? new Float32Array(stored.length) : new Float64Array(stored.length);
  const [first = NaN, ...others] = missing;
  let hasInvalid = false;
  for (let i = 0; i < values.length; i++) {
    const value = isInteger ? meant(stored[i]) : stored[i];
    const isMissing = value === first || (others.length > 0 && others.includes(value));
    const isInvalid = !isMissing && (value < low || value > high);
    values[i] = isMissing || isInvalid ? NaN : value * scale + offset;
    hasInvalid ||= isInvalid;
  }
  if (hasInvalid) onInvalid?.();
  return values;
}

/** A file's valid range is often wrong, so a viewer is told when it has emptied cells. */
export const INVALID_NOTE = 'Values outside the valid range are left out';

/** `onInvalid` is called if the valid range empties any cell. */
export async function readValues(
  dataset: Dataset,
  variable: Variable,
  spans: Span[],
  signal?: AbortSignal,
  onInvalid?: () => void,
): Promise<Floats> {
  checkLimit(
    'pixels',
    spans.reduce((count, [start, end]) => count * (end - start), 1),
  );
  return unpack(dataset, variable, (await variable.read(spans, signal)) as Cells, onInvalid);
}

/** Coordinates have no missing values, and writers leave fills and ranges on them that real ones would meet. */
export async function readCoordinates(variable: Variable, signal?: AbortSignal): Promise<Float64Array> {
  const { scale_factor, add_offset, _Unsigned } = variable.attributes;
  const bare = { ...variable, attributes: { scale_factor, add_offset, _Unsigned } };
  return Float64Array.from(
    await readValues({ variables: new Map() }, bare, [[0, variable.shape[0]]], signal),
  );
}

/** The rows of a matrix become its columns. */
export function transposed<T extends Floats>(values: T, columns: number): T {
  const rows = values.length / columns;
  return values.map((_, i) => values[(i % rows) * columns + Math.floor(i / rows)]) as T;
}

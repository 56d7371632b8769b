/** What one scan says of the finite values. With none, the minima are Infinity and the maximum is -Infinity. */
export interface Extent {
  min: number;
  max: number;
  minPositive: number;
  /** The smallest magnitude above zero. */
  minMagnitude: number;
  integers: boolean;
  /** Whether no value is missing or infinite. Not set where that is unknown. */
  allFinite?: boolean;
}

export type Floats = Float32Array | Float64Array;

/** Identifies all the values that a live column ever has. Two series of one history agree wherever they overlap. */
export class History {
  /** A column from before the table became live, which holds the history's first values. */
  constructor(readonly seed?: Series) {}
}

/** Where a series lies in a history, so that a backend which holds an earlier one needs only the values that are new. */
export interface Lineage {
  history: History;
  start: number;
}

/** Values that a backend can read a slice at a time. */
export interface Series {
  readonly length: number;
  /** Whether a value takes two 32-bit words. */
  readonly wide: boolean;
  readonly lineage?: Lineage;
  slice(start: number, end: number): Floats | Uint32Array;
}

/**
 * A column as kernels see it: floats, with NaN for missing values. Float32 is used whenever it holds
 * every value exactly, so two formats serve every column type.
 */
export class Numbers implements Series {
  readonly values: Floats;
  lineage?: Lineage;
  #extent?: Extent;

  constructor(values: Floats, format: 'narrowest' | 'as given' = 'narrowest') {
    this.values =
      format === 'narrowest' && values instanceof Float64Array && fitsFloat32(values)
        ? new Float32Array(values)
        : values;
  }

  get length(): number {
    return this.values.length;
  }

  slice(start: number, end: number): Floats {
    return this.values.subarray(start, end);
  }

  get wide(): boolean {
    return this.values instanceof Float64Array;
  }

  get extent(): Extent {
    return (this.#extent ??= scan(this.values));
  }
}

function fitsFloat32(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Math.fround(value) !== value && value === value) return false;
  }
  return true;
}

function scan(values: Floats): Extent {
  let min = Infinity;
  let max = -Infinity;
  let minPositive = Infinity;
  let minMagnitude = Infinity;
  let integers = true;
  let allFinite = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const magnitude = Math.abs(value);
    if (!(magnitude < Infinity)) {
      allFinite = false;
      continue;
    }
    if (value < min) min = value;
    if (value > max) max = value;
    // Testing the magnitude first keeps these branches predictable when signs are random.
    if (magnitude < minPositive && magnitude > 0) {
      if (value > 0) minPositive = value;
      if (magnitude < minMagnitude) minMagnitude = magnitude;
    }
    if (integers && !Number.isInteger(value)) integers = false;
  }
  return { min, max, minPositive, minMagnitude, integers, allFinite };
}

/** Unsigned integers, as they are. */
export class Words implements Series {
  readonly values: Uint32Array;
  readonly length: number;
  readonly wide = false;

  constructor(values: Uint32Array) {
    this.values = values;
    this.length = values.length;
  }

  slice(start: number, end: number): Uint32Array {
    return this.values.subarray(start, end);
  }
}

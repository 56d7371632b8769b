/** What one scan says of the finite values. With none, the minima are Infinity and the maximum is -Infinity. */
export interface Extent {
  min: number;
  max: number;
  minPositive: number;
  /** The smallest magnitude above zero. */
  minMagnitude: number;
  integers: boolean;
}

/**
 * A column as kernels see it: floats, with NaN for missing values. Float32 is used whenever it holds
 * every value exactly, so two formats serve every column type.
 */
export class Numbers {
  readonly values: Float32Array | Float64Array;
  #extent?: Extent;

  constructor(values: Float32Array | Float64Array) {
    this.values = values instanceof Float64Array && fitsFloat32(values) ? new Float32Array(values) : values;
  }

  get length(): number {
    return this.values.length;
  }

  /** Whether a value takes two 32-bit words. */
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

function scan(values: Float32Array | Float64Array): Extent {
  let min = Infinity;
  let max = -Infinity;
  let minPositive = Infinity;
  let minMagnitude = Infinity;
  let integers = true;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    const magnitude = Math.abs(value);
    if (!(magnitude < Infinity)) continue;
    if (value < min) min = value;
    if (value > max) max = value;
    // Testing the magnitude first keeps these branches predictable when signs are random.
    if (magnitude < minPositive && magnitude > 0) {
      if (value > 0) minPositive = value;
      if (magnitude < minMagnitude) minMagnitude = magnitude;
    }
    if (integers && !Number.isInteger(value)) integers = false;
  }
  return { min, max, minPositive, minMagnitude, integers };
}

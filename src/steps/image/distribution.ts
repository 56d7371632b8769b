import type { Range } from '../../core/options/types.js';
import type { Cells } from './cpu/cells.js';

/** Counts below this are kept in an array, and all other values in a map. */
const SMALL = 2 ** 16;
/** Beyond this many different values, their last bits are dropped until they are fewer. */
const MAX_DISTINCT = 2 ** 20;

const bits = new DataView(new ArrayBuffer(8));

/** The float at or below a value whose last `count` bits are 0. */
function floorBits(value: number, count: number): number {
  if (count === 0 || !Number.isFinite(value)) return value;
  bits.setFloat64(0, value);
  const unit = 2 ** (Math.max((bits.getUint16(0) >> 4) & 0x7ff, 1) - 1075 + count);
  return Math.floor(value / unit) * unit;
}

/** The range of the filled pixels of any number of grids, and if asked, how many have each value. Its memory is bounded. */
export class Distribution {
  readonly range: Range = [Infinity, -Infinity];
  readonly #countsValues: boolean;
  readonly #small = new Float64Array(SMALL);
  #others = new Map<number, number>();
  #droppedBits = 0;

  constructor(countsValues: boolean) {
    this.#countsValues = countsValues;
  }

  add(values: Cells): void {
    const empty = values instanceof Uint32Array ? 0 : NaN;
    let [low, high] = this.range;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value === empty || value !== value) continue;
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
      if (!this.#countsValues) continue;
      if (empty === 0 && value < SMALL) this.#small[value]++;
      else this.#count(value, 1);
    }
    this.range[0] = low;
    this.range[1] = high;
    while (this.#others.size > MAX_DISTINCT) {
      const finer = this.#others;
      this.#others = new Map();
      this.#droppedBits += 4;
      for (const [value, weight] of finer) this.#count(value, weight);
    }
  }

  sorted(): { values: Float64Array; weights: Float64Array } {
    const all = new Map(this.#others);
    this.#small.forEach((weight, value) => weight > 0 && all.set(value, weight + (all.get(value) ?? 0)));
    const values = Float64Array.from(all.keys()).sort();
    return { values, weights: values.map((value) => all.get(value) as number) };
  }

  #count(exact: number, weight: number): void {
    const value = floorBits(exact, this.#droppedBits);
    this.#others.set(value, (this.#others.get(value) ?? 0) + weight);
  }
}

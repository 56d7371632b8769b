// Accumulators reduce the cells under one pixel, for regrid. The same one serves every pixel.
import { pickerOf, type Selecting, type Summing } from '../../reductions/measure.js';
import { finishMoments } from '../../reductions/moments.js';
import { packColor } from '../cpu/blend.js';

export interface Accumulator {
  /** Never gets a missing value. */
  add(value: number, weight: number): void;
  /** The result of at least one value. It also makes ready for the next pixel. */
  take(): number;
}

/** Sums are taken from the first value, so that a large offset costs no digits. */
export class Moments implements Accumulator {
  #origin = NaN;
  #weight = 0;
  #sum = 0;
  #squares = 0;
  #infinities = 0;

  /** `blend` is the mean for weights that add up to 1. */
  constructor(private readonly statistic: Summing | 'blend') {}

  add(value: number, weight: number): void {
    if (value - value !== 0) {
      this.#infinities += value;
      return;
    }
    if (this.#weight === 0) this.#origin = value;
    // Halved, so that no difference overflows.
    const deviation = value / 2 - this.#origin / 2;
    this.#weight += weight;
    this.#sum += deviation * weight;
    this.#squares += deviation * weight * deviation;
  }

  take(): number {
    const { statistic } = this;
    const shift = statistic === 'blend' ? this.#sum : this.#sum / this.#weight;
    let result;
    if (statistic === 'blend' || !statistic.squares) {
      const mean = this.#origin + 2 * shift;
      if (this.#infinities !== 0) result = this.#infinities;
      // Twice the shift may overflow where the mean does not.
      else result = Number.isFinite(mean) ? mean : this.#origin + shift + shift;
    } else {
      const deviations = 4 * Math.abs(this.#squares - this.#sum * shift);
      result = this.#infinities !== 0 ? NaN : finishMoments(statistic, deviations, 0, this.#weight);
    }
    this.#weight = this.#sum = this.#squares = this.#infinities = 0;
    return result;
  }
}

/** Weighted by alpha, so that transparent pixels lend no colour. */
export class MeanColor implements Accumulator {
  readonly #sums = new Float64Array(5);

  add(color: number, weight: number): void {
    const sums = this.#sums;
    const share = (color >>> 24) * weight;
    for (let i = 0; i < 3; i++) sums[i] += ((color >>> (8 * i)) & 255) * share;
    sums[3] += share;
    sums[4] += weight;
  }

  take(): number {
    const sums = this.#sums;
    const alpha = Math.max(sums[3], 1e-20);
    const color = packColor(
      sums[0] / alpha + 0.5,
      sums[1] / alpha + 0.5,
      sums[2] / alpha + 0.5,
      sums[3] / sums[4] + 0.5,
    );
    for (let i = 0; i < 5; i++) sums[i] = 0;
    return color >>> 0;
  }
}

class Picker implements Accumulator {
  #kept = NaN;

  constructor(private readonly pick: (kept: number, value: number) => number) {}

  add(value: number): void {
    this.#kept = this.#kept === this.#kept ? this.pick(this.#kept, value) : value;
  }

  take(): number {
    const kept = this.#kept;
    this.#kept = NaN;
    return kept;
  }
}

class Mode implements Accumulator {
  readonly #weights = new Map<number, number>();

  add(value: number, weight: number): void {
    this.#weights.set(value, (this.#weights.get(value) ?? 0) + weight);
  }

  take(): number {
    let most = 0;
    for (const weight of this.#weights.values()) most = Math.max(most, weight);
    // The margin lets the lower value win a tie despite rounding.
    let mode = Infinity;
    for (const [value, weight] of this.#weights) if (weight * 1.000001 >= most && value < mode) mode = value;
    this.#weights.clear();
    return mode;
  }
}

const byChannel =
  (extreme: (a: number, b: number) => number) =>
  (a: number, b: number): number => {
    const at = (shift: number): number => extreme((a >>> shift) & 255, (b >>> shift) & 255);
    return packColor(at(0), at(8), at(16), at(24)) >>> 0;
  };

export function accumulatorFor(reduction: Summing | Selecting | 'mode', ofColors: boolean): Accumulator {
  if (reduction === 'mode') return new Mode();
  if (reduction.kind === 'sums') return ofColors ? new MeanColor() : new Moments(reduction);
  const pick = pickerOf(reduction);
  return new Picker(ofColors && !reduction.byRow ? byChannel(pick) : pick);
}

// The weights of a rolling window. They are the symmetric windows of these names in SciPy.
import type { WINDOW_SHAPES } from './shared-options.js';

export type WindowShape = (typeof WINDOW_SHAPES)[number];

const cosines =
  (...terms: number[]) =>
  (distance: number): number =>
    terms.reduce((sum, term, k) => sum + term * Math.cos(k * Math.PI * distance), 0);

/** The modified Bessel function of order 0, by its series. */
function bessel(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** `distance` is from the middle: 0 there, and 1 at both ends. */
const SHAPES: Record<WindowShape, (distance: number, length: number, parameter?: number) => number> = {
  boxcar: () => 1,
  triang: (distance, length) => 1 - (distance * (length - 1)) / (length + (length % 2)),
  bartlett: (distance) => 1 - distance,
  hann: cosines(0.5, 0.5),
  hamming: cosines(0.54, 0.46),
  blackman: cosines(0.42, 0.5, 0.08),
  blackmanharris: cosines(0.35875, 0.48829, 0.14128, 0.01168),
  nuttall: cosines(0.3635819, 0.4891775, 0.1365995, 0.0106411),
  barthann: (distance) => cosines(0.62, 0.38)(distance) - 0.24 * distance,
  bohman: (distance) =>
    (1 - distance) * Math.cos(Math.PI * distance) + Math.sin(Math.PI * distance) / Math.PI,
  parzen(distance, length) {
    const share = (distance * (length - 1)) / length;
    return distance <= 0.5 ? 1 - 6 * share ** 2 * (1 - share) : 2 * (1 - share) ** 3;
  },
  gaussian: (distance, length, deviation = length / 6) =>
    Math.exp(-0.5 * ((distance * (length - 1)) / 2 / deviation) ** 2),
  kaiser: (distance, _, beta = 8.6) => bessel(beta * Math.sqrt(1 - distance ** 2)) / bessel(beta),
};

export function windowWeights(shape: WindowShape, length: number, parameter?: number): Float64Array {
  if (length === 1) return Float64Array.of(1);
  return Float64Array.from({ length }, (_, i) => {
    const weight = SHAPES[shape](Math.abs(2 * i - (length - 1)) / (length - 1), length, parameter);
    // Some windows end in 0, which their cosines miss by a rounding error.
    return Math.abs(weight) < 1e-16 && shape !== 'gaussian' ? 0 : weight;
  });
}

// How many bins a rule asks for, with NumPy's formulas.
import { inSlices } from '../../core/pace.js';
import { MAX_BINS, type BinRuleName } from './shared-options.js';

type Work = Generator<void, number>;

const SAMPLE_SIZE = 2 ** 14;

/** Interpolates between ranks. A sample says about where they lie, so that only the values there need be sorted. */
function* quantile(values: Float64Array, share: number): Work {
  const rank = (values.length - 1) * share;
  const stride = Math.ceil(values.length / SAMPLE_SIZE);
  const sample = Float64Array.from(
    { length: Math.ceil(values.length / stride) },
    (_, i) => values[i * stride],
  ).sort();
  for (let margin = 0.02; ; margin *= 4) {
    const low = sample[Math.floor((share - margin) * sample.length)] ?? -Infinity;
    const high = sample[Math.ceil((share + margin) * sample.length)] ?? Infinity;
    const between: number[] = [];
    let below = 0;
    yield* inSlices(0, values.length, (from, to) => {
      for (let i = from; i < to; i++) {
        if (values[i] < low) below++;
        else if (values[i] <= high) between.push(values[i]);
      }
    });
    const sorted = new Float64Array(between).sort();
    const [a, b] = [Math.floor(rank), Math.ceil(rank)].map((k) => sorted[k - below]);
    if (a !== undefined && b !== undefined) return a + (b - a) * (rank % 1);
  }
}

/** The range, and the means of the first three powers of the distances from a centre. */
function* scan(values: Float64Array, centre: number): Generator<void, { spread: number; moments: number[] }> {
  const found = Float64Array.of(Infinity, -Infinity, 0, 0, 0);
  yield* inSlices(0, values.length, (from, to) => {
    for (let i = from; i < to; i++) {
      const distance = values[i] - centre;
      if (values[i] < found[0]) found[0] = values[i];
      if (values[i] > found[1]) found[1] = values[i];
      found[2] += distance;
      found[3] += distance * distance;
      found[4] += distance * distance * distance;
    }
  });
  return { spread: found[1] - found[0], moments: [...found.subarray(2)].map((sum) => sum / values.length) };
}

function* widthFor(rule: BinRuleName, values: Float64Array): Work {
  const n = values.length;
  if (rule === 'fd')
    return 2 * ((yield* quantile(values, 0.75)) - (yield* quantile(values, 0.25))) * n ** (-1 / 3);
  if (rule === 'auto')
    return Math.min((yield* widthFor('fd', values)) || Infinity, yield* widthFor('sturges', values));
  const { spread, moments } = yield* scan(values, values[0]);
  if (rule === 'sqrt') return spread / Math.sqrt(n);
  if (rule === 'sturges') return spread / (Math.log2(n) + 1);
  if (rule === 'rice') return spread / (2 * n ** (1 / 3));
  const [, variance, third] = (yield* scan(values, values[0] + moments[0])).moments;
  if (rule === 'scott') return ((24 * Math.sqrt(Math.PI)) / n) ** (1 / 3) * Math.sqrt(variance);
  const [skewness, error] = [third / variance ** 1.5, Math.sqrt((6 * (n - 2)) / ((n + 1) * (n + 3)))];
  return n > 2 ? spread / (1 + Math.log2(n) + Math.log2(1 + Math.abs(skewness) / error)) : 0;
}

/** `values` are those inside a range of this `length`. */
export function* binCount(rule: BinRuleName, values: Float64Array, length: number): Work {
  const width = values.length > 0 ? yield* widthFor(rule, values) : 0;
  return width > 0 ? Math.min(Math.ceil(length / width), MAX_BINS) : 1;
}

// Fills in what lib/axis.wgsl needs.
import { ceilToFloat32, exponentOf } from '../../../core/floats.js';
import type { Bindings, Job } from '../../../gpu/job.js';
import { keyAtOrAbove, keyAtOrBelow, wordsOf, writeKeys } from '../../../gpu/keys.js';
import type { Constants } from '../../../gpu/shader.js';
import { float32Word, type Uniforms } from '../../../gpu/uniforms.js';
import type { Binning } from '../../../core/binning.js';

const CURVES = { linear: 0, log: 1, mercator: 2 };

/** `quick` is null where the axes do not allow it. Columns that are not wide get float64 edges besides. */
export function bindAxes(
  job: Job,
  axes: Binning[],
  wide: boolean[],
): { constants: Constants; bindings: Bindings } {
  const keys = new Uint32Array(axes.reduce((sum, { bins }, i) => sum + (wide[i] ? 2 : 4) * bins, 0));
  let count = 0;
  const addEdges = (edges: Float64Array, asWide: boolean): number => {
    writeKeys(edges, asWide, keys.subarray(2 * count));
    count += edges.length;
    return count - edges.length;
  };
  const [x, y] = axes.map((binning, i) => {
    const { bins, low, high } = binning;
    const edges = binning.edges();
    const firstEdge = addEdges(edges, wide[i]);
    const bounds = { lowest: keyAtOrAbove(low, wide[i]), highest: keyAtOrBelow(high, wide[i]) };
    return {
      ...describeGuess(binning, wide[i]),
      ...bounds,
      bins,
      firstEdge,
      firstWide: wide[i] ? firstEdge : addEdges(edges, true),
    };
  });
  const [quickX, quickY] = axes.map((binning, i) => describeQuick(binning, wide[i]));
  return {
    constants: { X_CURVE: x.curve, Y_CURVE: y.curve },
    bindings: {
      axes: { x, y },
      quick: quickX && quickY ? { x: quickX, y: quickY } : null,
      edges: job.upload(keys),
      wideEdges: [x.firstWide, y.firstWide],
    },
  };
}

/** What glyphs/quads.wgsl needs to bin in float32 alone. Undefined if that would too often be wrong. */
function describeQuick(binning: Binning, wide: boolean): Uniforms | undefined {
  const { origin, exponent, scale, trust } = describeGuess(binning, wide);
  const power = 2 ** Math.ceil(Math.log2(binning.bins + 2));
  const shift = 23 - Math.log2(power);
  // The guess's own error, and that of adding the bias.
  const error = Math.ceil((0.5 - trust) * 2 ** shift) + 1;
  if (error > 2 ** shift / 16) return undefined;
  const bias = power + error / 2 ** shift;
  const margin = 2 * error;
  return {
    origin,
    exponent,
    scale,
    floor: -1 / scale,
    bias,
    power: float32Word(power),
    fraction: 2 ** shift - 1,
    margin,
    limit: binning.bins * 2 ** shift + margin,
  };
}

type Guess = {
  curve: number;
  origin: number[];
  exponent: number;
  scale: number;
  offset: number;
  trust: number;
};

/** How the shader estimates a value's bin in float32, before it checks that against the edges. */
function describeGuess(binning: Binning, wide: boolean): Guess {
  const { bins, low, high, scale, factor, offset } = binning;
  const exponent = exponentOf(Math.max(-low, high));
  // Zoomed in far enough, any curve is straighter than f32 could follow it.
  const bend = Math.abs(binning.positionOf(low + (high - low) / 2) - bins / 2);
  if (scale !== 'linear' && bend > 0.5) {
    const perOctave = factor * (scale === 'log' ? Math.log10(2) : Math.LN2);
    return { curve: CURVES[scale], origin: [0, 0], exponent, scale: perOctave, offset, trust: 0 };
  }

  const perUnit = bins / (high - low);
  const unit = 2 ** (exponent - 8);
  const origin = wide ? low : ceilToFloat32(low);
  const fixed = BigInt(unit > 0 ? Math.trunc(low / unit) : 0);
  // The guess's own rounding, float64's rounding of x * s + t, and the step from the range's start to `origin`.
  const error = bins * 2 ** -21 + Math.abs(offset) * 2 ** -50 + (origin - low) * perUnit;
  const withinFloat32 = wide ? unit > 0 : high - low > 1e-25 && high - low < 1e30;
  return {
    curve: CURVES.linear,
    origin: wide ? wordsOf(fixed) : [0, float32Word(origin)],
    exponent,
    scale: withinFloat32 ? perUnit * (wide ? unit : 1) : 0,
    offset: 0,
    trust: scale === 'linear' && withinFloat32 && error < 0.5 ? 0.5 - error : 0,
  };
}

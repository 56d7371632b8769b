// Fills in what lib/axis.wgsl needs.
import type { Bindings, Job } from '../gpu/job.js';
import type { Constants } from '../gpu/shader.js';
import { float32Word, float64Words, type Uniforms } from '../gpu/uniforms.js';
import type { FullView } from '../pipeline/view.js';
import { Binning, ceilToFloat32, exponentOf } from './binning.js';

const CURVES = { linear: 0, log: 1, mercator: 2 };

/** The constants by which a shader reads a column that it calls `name`. */
export function columnConstants(name: string, wide: boolean): Constants {
  return { [`${name}Cell`]: wide ? 'vec2u' : 'u32', [`${name.toUpperCase()}_WIDE`]: wide };
}

export function bindAxes(
  job: Job,
  view: FullView,
  xWide: boolean,
  yWide: boolean,
): { constants: Constants; bindings: Bindings } {
  const edges = new Uint32Array(2 * (view.width + view.height));
  const x = describeAxis(new Binning(view.width, view.xRange, view.xScale), xWide, edges, 0);
  const y = describeAxis(new Binning(view.height, view.yRange, view.yScale), yWide, edges, view.width);
  return {
    constants: {
      ...columnConstants('X', xWide),
      ...columnConstants('Y', yWide),
      X_CURVE: x.curve,
      Y_CURVE: y.curve,
    },
    bindings: { axes: { x, y }, edges: job.upload(edges) },
  };
}

function orderKey(value: number, wide: boolean): [number, number] {
  const [low, high] = wide ? float64Words(value) : [0, float32Word(value)];
  return high >>> 31 ? [wide ? ~low >>> 0 : 0, ~high >>> 0] : [low, (high | 0x80000000) >>> 0];
}

/** The key of the lowest value in the column's format that is not below `value`. -0 counts as 0. */
function keyAtOrAbove(value: number, wide: boolean): [number, number] {
  return orderKey((wide ? value : ceilToFloat32(value)) || -0, wide);
}

function describeAxis(
  binning: Binning,
  wide: boolean,
  edges: Uint32Array,
  firstEdge: number,
): Uniforms & { curve: number } {
  const { bins, low, high, reversed } = binning;
  binning.edges().forEach((edge, bin) => edges.set(keyAtOrAbove(edge, wide), 2 * (firstEdge + bin)));
  return {
    lowest: keyAtOrAbove(low, wide),
    highest: orderKey((wide ? high : -ceilToFloat32(-high)) || 0, wide),
    bins,
    firstEdge,
    reversed,
    ...describeGuess(binning, wide),
  };
}

function describeGuess(binning: Binning, wide: boolean): Uniforms & { curve: number } {
  const { bins, low, high, scale, factor, offset } = binning;
  const exponent = exponentOf(Math.max(-low, high));
  // Zoomed in far enough, any curve is straighter than f32 could follow it.
  const bend = Math.abs(binning.positionOf(low + (high - low) / 2) - bins / 2);
  if (scale !== 'linear' && bend > 0.5) {
    const perOctave = factor * (scale === 'log' ? Math.log10(2) : Math.LN2);
    return { curve: CURVES[scale], origin: [0, 0], exponent, scale: perOctave, offset, trust: 0 };
  }

  const perUnit = bins / (high - low);
  const unit = 2 ** (exponent - 9);
  const origin = wide ? low : ceilToFloat32(low);
  const fixed = BigInt.asUintN(64, BigInt(unit > 0 ? Math.trunc(low / unit) : 0));
  // The guess's own rounding, float64's rounding of x * s + t, and the step from the range's start to `origin`.
  const error = bins * 2 ** -20 + Math.abs(offset) * 2 ** -50 + (origin - low) * perUnit;
  const withinFloat32 = wide ? unit > 0 : high - low > 1e-25 && high - low < 1e30;
  return {
    curve: CURVES.linear,
    origin: wide ? [Number(fixed & 0xffffffffn), Number(fixed >> 32n)] : [0, float32Word(origin)],
    exponent,
    scale: withinFloat32 ? perUnit * (wide ? unit : 1) : 0,
    offset: 0,
    trust: scale === 'linear' && withinFloat32 && error < 0.5 ? 0.5 - error : 0,
  };
}

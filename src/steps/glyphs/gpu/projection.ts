// Fills in what lib/projection.wgsl needs.
import { exponentOf } from '../../../core/floats.js';
import { keyAtOrAbove, keyAtOrBelow, wordsOf } from '../../../gpu/keys.js';
import type { Uniforms } from '../../../gpu/uniforms.js';
import type { Binning } from '../../../core/binning.js';

/** Positions are worked out with one more bit than they keep. */
const BITS = 21;
/** In pixels, just short of FARTHEST. */
const REACH = 4e12;

/** A finite float64 as digits × 2^exponent, with 53 digits and a sign. */
function split(value: number): [bigint, number] {
  const exponent = exponentOf(value);
  // In two steps, since 2^-exponent may itself be out of range.
  const half = Math.trunc(exponent / 2);
  return [BigInt(value * 2 ** -half * 2 ** (half - exponent)), exponent];
}

export function describeProjection({ low, high, factor }: Binning, wide: boolean): Uniforms {
  const [digits, exponent] = split(factor);
  const [lowDigits, lowExponent] = split(low);
  // Rounded towards zero, as the shader does it, so that the range's start lands exactly on the view's edge.
  const magnitude = (BigInt(Math.sign(low)) * lowDigits * digits) << BigInt(lowExponent + exponent + BITS);
  const toFirstCentre = 1n << BigInt(BITS - 1);
  const margin = REACH / factor;
  return {
    factor: wordsOf(digits << 11n),
    exponent: exponent - 11,
    offset: wordsOf(-BigInt(Math.sign(low)) * magnitude - toFirstCentre + 1n),
    lowest: keyAtOrAbove(Math.max(low - margin, -Number.MAX_VALUE), wide),
    highest: keyAtOrBelow(Math.min(high + margin, Number.MAX_VALUE), wide),
  };
}

// Numbers as the integers that kernels compare them by.
import { ceilToFloat32 } from '../core/floats.js';
import { float32Word, float64Words } from './uniforms.js';

/** The low and high word of an integer, modulo 2^64. */
export function wordsOf(integer: bigint): number[] {
  return [Number(BigInt.asUintN(32, integer)), Number(BigInt.asUintN(32, integer >> 32n))];
}

function orderKey(value: number, wide: boolean): [number, number] {
  const [low, high] = wide ? float64Words(value) : [0, float32Word(value)];
  return high >>> 31 ? [wide ? ~low >>> 0 : 0, ~high >>> 0] : [low, (high | 0x80000000) >>> 0];
}

/** The key of the lowest value in the column's format that is not below `value`. -0 counts as 0. */
export function keyAtOrAbove(value: number, wide: boolean): [number, number] {
  return orderKey((wide ? value : ceilToFloat32(value)) || -0, wide);
}

/** Writes `keyAtOrAbove` of each value into two words of `keys`. It is several times quicker, as each frame needs thousands. */
export function writeKeys(values: Float64Array, wide: boolean, keys: Uint32Array): void {
  const floats = new Float64Array(keys.buffer, keys.byteOffset, values.length);
  const halves = new Float32Array(keys.buffer, keys.byteOffset, 2 * values.length);
  for (let i = 0; i < values.length; i++) {
    if (wide) floats[i] = values[i] || -0;
    else halves[2 * i + 1] = ceilToFloat32(values[i]) || -0;
    const signs = keys[2 * i + 1] >> 31;
    keys[2 * i] = wide ? keys[2 * i] ^ signs : 0;
    keys[2 * i + 1] ^= signs | 0x80000000;
  }
}

export function keyAtOrBelow(value: number, wide: boolean): [number, number] {
  return orderKey((wide ? value : -ceilToFloat32(-value)) || 0, wide);
}

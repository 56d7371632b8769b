import type { Variable } from './shader.js';

/** A struct's fields by name. Vectors are arrays, and booleans fill a u32. */
export interface Uniforms {
  [field: string]: number | boolean | readonly number[] | Uint32Array | Uniforms;
}

/** Two views of the same memory. */
export interface Words {
  integers: Uint32Array;
  floats: Float32Array;
}

/** Writes values at the offsets that the shader's own declaration gives. */
export function writeUniform(
  { integers, floats }: Words,
  start: number,
  { name, fields = [] }: Variable,
  values: Uniforms[string],
): void {
  for (const [path, offset, isFloat] of fields) {
    let value = values;
    for (const key of path) value = (value as Uniforms)?.[key];
    if (value === undefined) throw new Error(`No value for ${[name, ...path].join('.')}.`);
    const words = isFloat ? floats : integers;
    if (typeof value === 'object') words.set(value as ArrayLike<number>, (start + offset) / 4);
    else words[(start + offset) / 4] = Number(value);
  }
}

const scratch = new DataView(new ArrayBuffer(8));

/** A float64 as the low and high words that shaders take. */
export function float64Words(value: number): [number, number] {
  scratch.setFloat64(0, value, true);
  return [scratch.getUint32(0, true), scratch.getUint32(4, true)];
}

export function float32Word(value: number): number {
  scratch.setFloat32(0, value, true);
  return scratch.getUint32(0, true);
}

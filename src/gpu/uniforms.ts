import type { Variable } from './shader.js';

/** A struct's fields by name. Vectors are arrays, and booleans fill a u32. */
export interface Uniforms {
  [field: string]: number | boolean | readonly number[] | Uniforms;
}

/** Writes values at the offsets that the shader's own declaration gives. */
export function writeUniform(
  bytes: DataView,
  start: number,
  { name, fields = [] }: Variable,
  values: Uniforms[string],
): void {
  for (const [path, offset, isFloat] of fields) {
    const value = path.reduce((parent, key) => (parent as Uniforms)?.[key], values);
    if (value === undefined) throw new Error(`No value for ${[name, ...path].join('.')}.`);
    [value].flat().forEach((component, i) => {
      if (isFloat) bytes.setFloat32(start + offset + 4 * i, Number(component), true);
      else bytes.setUint32(start + offset + 4 * i, Number(component), true);
    });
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

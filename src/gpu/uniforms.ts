import type { StructInfo, TypeInfo } from 'wgsl_reflect';

/** A struct's fields by name. Vectors are arrays, and booleans fill a u32. */
export interface Uniforms {
  [field: string]: number | boolean | readonly number[] | Uniforms;
}

/** Writes values at the offsets that the shader's own declaration gives. */
export function writeUniform(
  target: DataView,
  offset: number,
  type: TypeInfo,
  value: Uniforms[string],
): void {
  if (type.isStruct) {
    for (const member of (type as StructInfo).members) {
      const field = (value as Uniforms)[member.name];
      if (field === undefined) throw new Error(`No value for ${type.name}.${member.name}.`);
      writeUniform(target, offset + member.offset, member.type, field);
    }
    return;
  }
  const scalar = /^(?:vec\d<?)?([fiu])/.exec(type.getTypeName())?.[1];
  (Array.isArray(value) ? value : [value]).forEach((component, i) => {
    if (scalar === 'f') target.setFloat32(offset + 4 * i, Number(component), true);
    else target.setUint32(offset + 4 * i, Number(component), true);
  });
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

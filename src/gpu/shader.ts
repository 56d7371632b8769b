/** A .wgsl file, as the build imports it. */
export interface Shader {
  name: string;
  source: string;
  includes: Shader[];
}

/** Numbers become u32 constants, booleans bool constants, and strings type aliases. */
export type Constants = Record<string, number | boolean | string>;

/** Shaders that together have one entry point. A glyph and a reduction meet here. */
export interface Kernel {
  shaders: Shader[];
  constants?: Constants;
}

/** The threads of a workgroup. */
export const LANES = 64;
const ITEMS_PER_LANE = 16;

/** A kernel whose items are heavy sets ITEMS_PER_LANE itself. */
export function itemsPerGroup({ constants }: Kernel): number {
  return LANES * Number(constants?.ITEMS_PER_LANE ?? ITEMS_PER_LANE);
}

export const kernelName = ({ shaders }: Kernel): string => shaders.map(({ name }) => name).join(' + ');

/** Joins a kernel's files, each once, and numbers their bindings, which files cannot agree on by themselves. */
export function link({ shaders, constants }: Kernel): string {
  const files = new Set<Shader>();
  const add = (shader: Shader): void => {
    shader.includes.forEach(add);
    files.add(shader);
  };
  shaders.forEach(add);
  const header = Object.entries({ LANES, ITEMS_PER_LANE, ...constants }).map(([name, value]) =>
    typeof value === 'string'
      ? `alias ${name} = ${value};`
      : `const ${name} = ${value}${typeof value === 'number' ? 'u' : ''};`,
  );
  let binding = 0;
  return [...header, ...[...files].map(({ source }) => source)]
    .join('\n')
    .replace(/^var<(uniform|storage)/gm, (declaration) => `@group(0) @binding(${binding++}) ${declaration}`);
}

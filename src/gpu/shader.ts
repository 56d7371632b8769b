/** A buffer that a shader declares, with the layout that wgsl_reflect found for it. */
export interface Variable {
  name: string;
  type: GPUBufferBindingType;
  size: number;
  /** Of the array that it is, or ends in. */
  stride?: number;
  /** For a uniform: each field's path, its offset, and whether it is a float. */
  fields?: [string[], number, boolean][];
}

/** A .wgsl file, as the build imports it. */
export interface Shader {
  name: string;
  source: string;
  variables: Variable[];
  includes: Shader[];
}

/** Numbers become u32 constants, booleans bool constants, and strings type aliases. */
export type Constants = Record<string, number | boolean | string>;

/** Shaders that together have one entry point. A glyph and a reduction meet here. */
export interface Kernel {
  shaders: Shader[];
  constants?: Constants;
  /** For a kernel with a user's code: the error to give if it does not compile. */
  explain?(fault: Fault): Error;
}

/** A compiler's message, and its place in one of a kernel's files. Lines and columns count from 1. */
export interface Fault {
  shader?: Shader;
  line: number;
  column: number;
  message: string;
}

/** The threads of a workgroup. */
export const LANES = 64;
const ITEMS_PER_LANE = 16;

/** A kernel whose items are heavy sets ITEMS_PER_LANE itself. */
export function itemsPerGroup({ constants }: Kernel): number {
  return LANES * Number(constants?.ITEMS_PER_LANE ?? ITEMS_PER_LANE);
}

/** For labels and errors. It leaves out the shaders that only choose a kernel's shape, or stand for having no filter. */
export const kernelName = ({ shaders }: Kernel): string =>
  shaders
    .map(({ name }) => name)
    .join(' + ')
    .replace(/ \+ (keep-all|\w+-runs|merge-\w+|changes-\w+)/g, '');

function filesOf(shaders: Shader[]): Shader[] {
  return [...new Set(shaders.flatMap((shader) => [...filesOf(shader.includes), shader]))];
}

/** A kernel's buffers, in the order of their binding numbers. */
export function variablesOf({ shaders }: Kernel): Variable[] {
  return filesOf(shaders).flatMap(({ variables }) => variables);
}

/** The bytes that a variable takes, if it is or ends in an array of `count`. */
export function sizeOf(shader: Shader, name: string, count = 0): number {
  const { size, stride = 0 } = variablesOf({ shaders: [shader] }).find(
    (each) => each.name === name,
  ) as Variable;
  return size + count * stride;
}

/** These must come before all else. */
const DIRECTIVES = /^enable .*;$/gm;

/** Joins a kernel's files, each once, and numbers their bindings, which files cannot agree on by themselves. */
export function link({ shaders, constants }: Kernel): string {
  const header = Object.entries({ LANES, ITEMS_PER_LANE, ...constants }).map(([name, value]) =>
    typeof value === 'string'
      ? `alias ${name} = ${value};`
      : `const ${name} = ${value}${typeof value === 'number' ? 'u' : ''};`,
  );
  let binding = 0;
  const code = [...header, ...filesOf(shaders).map(({ source }) => source)].join('\n');
  return [...(code.match(DIRECTIVES) ?? []), code.replace(DIRECTIVES, '')]
    .join('\n')
    .replace(/^var<(uniform|storage)/gm, (declaration) => `@group(0) @binding(${binding++}) ${declaration}`);
}

/** The file and the line that a line of the linked code comes from. */
export function locate(kernel: Kernel, line: number): Pick<Fault, 'shader' | 'line'> {
  let before = link(kernel).split('\n').length;
  for (const shader of filesOf(kernel.shaders).toReversed()) {
    before -= shader.source.split('\n').length;
    if (line > before) return { shader, line: line - before };
  }
  return { line };
}

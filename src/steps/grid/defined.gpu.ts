// A user's WGSL as a kernel, with their options as its uniform.
import harness from '../../../shaders/grid/defined.wgsl';
import { mapValues, remember } from '../../core/util.js';
import { PixelfoldError } from '../../core/errors.js';
import type { Bindings } from '../../gpu/job.js';
import type { Kernel, Shader, Variable } from '../../gpu/shader.js';
import type { Uniforms } from '../../gpu/uniforms.js';
import { CELL_SIGNATURE, wgslTypeOf, type CheckedDefined, type Definition } from '../defined-steps.js';

/** Each option gets this much room, whatever its type. */
const SLOT = 16;

const kernels = new WeakMap<Definition, Kernel>();

function optionsShader({ schema }: Definition): Shader[] {
  const types = Object.entries(schema).map(([name, option]) => [name, wgslTypeOf(option) as string]);
  if (types.length === 0) return [];
  const members = types.map(([name, type]) => `@align(${SLOT}) ${name}: ${type},`);
  const variable: Variable = {
    name: 'options',
    type: 'uniform',
    size: SLOT * types.length,
    fields: types.map(([name, type], i) => [[name], SLOT * i, type.includes('f')]),
  };
  const source = ['struct Options {', ...members, '}', 'var<uniform> options: Options;'].join('\n');
  return [{ name: 'options', source, variables: [variable], includes: [] }];
}

function kernelOf(definition: Definition): Kernel {
  const { name, wgsl = '', visitsEmpty } = definition;
  const source = wgsl.replace(/\r\n?/g, '\n');
  const own: Shader = { name, source, variables: [], includes: [] };
  const options = optionsShader(definition);
  return {
    // Last, so that a name which is taken, or a bracket left open, is found in the user's own lines.
    shaders: [harness, ...options, own],
    constants: { VISITS_EMPTY: visitsEmpty, ITEMS_PER_LANE: 1 },
    explain({ shader, line, column, message }) {
      const text = shader?.source.split('\n')[line - 1] ?? '';
      const problem =
        shader === own
          ? `WGSL line ${line}, column ${column}: ${message}\n${text}\n${text.slice(0, column - 1).replace(/\S/g, ' ')}^`
          : options.includes(shader as Shader)
            ? `an option needs a name that WGSL allows: ${message}`
            : `the WGSL must declare ${CELL_SIGNATURE}, and no bindings or entry points: ${message}`;
      return new PixelfoldError('invalid-step', `${name}: ${problem}`);
    },
  };
}

export function definedKernel({ definition, options }: CheckedDefined): {
  kernel: Kernel;
  bindings: Bindings;
} {
  const values = mapValues(definition.schema, ({ control }, name) =>
    control?.type === 'choice' ? control.choices.indexOf(options[name]) : options[name],
  );
  return {
    kernel: remember(kernels, definition, () => kernelOf(definition)),
    bindings: { options: values as Uniforms },
  };
}

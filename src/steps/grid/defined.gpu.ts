// A user's WGSL as a kernel, with their options as its uniform.
import harness from '../../../shaders/grid/defined.wgsl';
import { PixelfoldError } from '../../core/errors.js';
import { mapValues, remember } from '../../core/util.js';
import type { Job } from '../../gpu/job.js';
import type { Kernel, Shader, Variable } from '../../gpu/shader.js';
import type { Uniforms } from '../../gpu/uniforms.js';
import { CELL_SIGNATURE, wgslTypeOf, type UserDefinition } from '../defined-steps.js';
import type { Stores } from '../operation.js';
import type { CellPlan } from './cell-plan.js';
import { recordCells } from './cells.gpu.js';

export interface UserCode {
  definition: UserDefinition;
  options: Record<string, unknown>;
}

/** Each option gets this much room, whatever its type. */
const SLOT = 16;

const kernels = new WeakMap<UserDefinition, Kernel>();

function optionsShader({ schema }: UserDefinition): Shader[] {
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

function kernelOf(definition: UserDefinition): Kernel {
  const { name, wgsl = '', visitsEmpty } = definition;
  const source = wgsl.replace(/\r\n?/g, '\n');
  const own: Shader = { name, source, variables: [], includes: [] };
  const options = optionsShader(definition);
  return {
    // Last, so that a name which is taken, or a bracket left open, is found in the user's own lines.
    shaders: [harness, ...options, own],
    constants: { VISITS_EMPTY: visitsEmpty, ITEMS_PER_LANE: 1 },
    explain({ shader, line, column, message }) {
      let problem = `the WGSL must declare ${CELL_SIGNATURE}, and no bindings or entry points: ${message}`;
      if (shader === own) {
        const text = source.split('\n')[line - 1] ?? '';
        const caret = `${text.slice(0, column - 1).replace(/\S/g, ' ')}^`;
        problem = `WGSL line ${line}, column ${column}: ${message}\n${text}\n${caret}`;
      } else if (shader && options.includes(shader)) {
        problem = `an option needs a name that WGSL allows: ${message}`;
      }
      return new PixelfoldError('invalid-step', `${name}: ${problem}`);
    },
  };
}

export function recordDefined(job: Job, plan: CellPlan<UserCode>, inputs: GPUBuffer[]): Stores<GPUBuffer> {
  const { definition, options } = plan.options;
  const uniforms = mapValues(definition.schema, ({ control }, name) =>
    control?.type === 'choice' ? control.choices.indexOf(options[name]) : options[name],
  );
  const { width, height, depth } = plan.shape;
  const kernel = remember(kernels, definition, () => kernelOf(definition));
  return recordCells(job, plan, inputs, kernel, ({ first, count, values, results }) => ({
    options: uniforms as Uniforms,
    grid: { width, height, depth },
    pfDispatchBatch: [first, count],
    pfValues: values,
    pfResults: results,
  }));
}

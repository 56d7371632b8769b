import composite from '../../../shaders/image/composite.wgsl';
import type { Job } from '../../gpu/job.js';
import type { Stores } from '../operation.js';
import { OPERATORS } from './cells.gpu.js';
import type { CompositePlan } from './composite-plan.js';

export function recordComposite(
  job: Job,
  { pixels, how, color }: CompositePlan,
  [top, under]: GPUBuffer[],
): Stores<GPUBuffer> {
  const bottom = color ? job.upload(new Uint8Array(color)) : under;
  const image = job.buffer(4 * pixels);
  const kernel = { shaders: [composite], constants: { HOW: OPERATORS[how], SOLID: color !== undefined } };
  job.dispatch(kernel, { pixels, top, bottom, image }, pixels);
  return { store: image };
}

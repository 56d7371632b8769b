import composite from '../../../shaders/image/composite.wgsl';
import type { Job } from '../../gpu/job.js';
import type { Rgba } from '../../core/color/color.js';
import type { StoredImage } from '../../core/stored.js';
import { OPERATORS } from './cells.gpu.js';
import type { Operator } from './spread-plan.js';

export function recordComposite(
  job: Job,
  top: StoredImage<GPUBuffer>,
  under: GPUBuffer | Rgba,
  how: Operator,
): GPUBuffer {
  const pixels = top.width * top.height;
  const solid = Array.isArray(under);
  const bottom = solid ? job.upload(new Uint8Array(under)) : under;
  const image = job.buffer(4 * pixels);
  const kernel = { shaders: [composite], constants: { HOW: OPERATORS[how], SOLID: solid } };
  job.dispatch(kernel, { pixels, top: top.store, bottom, image }, pixels);
  return image;
}

// How the kernel for indexed points shares out its work. The results do not depend on it.
import mergeNone from '../../../../shaders/reductions/merge-none.wgsl';
import { loadOnce } from '../../../core/on-demand.js';
import { wantsLongRuns } from '../../../gpu/adapter-kind.js';
import type { Shader } from '../../../gpu/shader.js';

export interface KernelShape {
  /** A thread takes this many leaves of indexed points, or its part of one that `leafThreads` share. */
  leaves: number;
  leafThreads: number;
  /** How threads that end in the same cell add up their totals before they write them. */
  merge: Shader;
}

const hardware = (): Promise<typeof import('./hardware-shape.js')> => import('./hardware-shape.js');

export async function kernelShape(device: GPUDevice): Promise<KernelShape> {
  if (wantsLongRuns(device)) return { leaves: 32, leafThreads: 1, merge: mergeNone };
  return (await loadOnce(hardware)).hardwareShape(device.features);
}

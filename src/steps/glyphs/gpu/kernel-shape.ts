// How the kernels share out their work. The results do not depend on it.
import mergeNone from '../../../../shaders/reductions/merge-none.wgsl';
import mergeSubgroup from '../../../../shaders/reductions/merge-subgroup.wgsl';
import mergeWorkgroup from '../../../../shaders/reductions/merge-workgroup.wgsl';
import { isSoftware } from '../../../gpu/adapter-kind.js';
import type { Shader } from '../../../gpu/shader.js';

export interface KernelShape {
  /** A thread takes this many leaves of indexed points, or its part of one that `leafThreads` share. */
  leaves: number;
  leafThreads: number;
  /** How threads that end in the same cell add up their totals before they write them. */
  merge: Shader;
}

/** A software adapter pays for each thread, and hardware needs tens of thousands that read neighbouring words. */
export function kernelShape({ adapterInfo, features }: GPUDevice): KernelShape {
  if (isSoftware(adapterInfo ?? {}))
    return { leaves: 32, leafThreads: 1, merge: mergeNone };
  const merge = features.has('subgroups') ? mergeSubgroup : mergeWorkgroup;
  return { leaves: 1, leafThreads: 4, merge };
}

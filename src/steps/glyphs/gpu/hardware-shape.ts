// Hardware needs tens of thousands of threads that read neighbouring words, and few writes to any one cell.
import mergeSubgroup from '../../../../shaders/reductions/merge-subgroup.wgsl';
import mergeWorkgroup from '../../../../shaders/reductions/merge-workgroup.wgsl';
import type { Shader } from '../../../gpu/shader.js';

export const hardwareShape = (
  features: GPUSupportedFeatures,
): { leaves: number; leafThreads: number; merge: Shader } => ({
  leaves: 1,
  leafThreads: 4,
  merge: features.has('subgroups') ? mergeSubgroup : mergeWorkgroup,
});

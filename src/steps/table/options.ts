import {
  histogram,
  kde,
  kde2d,
  groupBy,
  pivot,
  downsample,
  decimate,
  rolling,
  rollingOutliers,
  resample,
  stairs,
  collapse,
  slice,
  sample,
} from '../built-in.js';

export * from './shared-options.js';

export const analysisSchemas = {
  histogram: histogram.definition.options,
  kde: kde.definition.options,
  kde2d: kde2d.definition.options,
  groupBy: groupBy.definition.options,
  pivot: pivot.definition.options,
  downsample: downsample.definition.options,
  decimate: decimate.definition.options,
  rolling: rolling.definition.options,
  rollingOutliers: rollingOutliers.definition.options,
  resample: resample.definition.options,
  stairs: stairs.definition.options,
  collapse: collapse.definition.options,
  slice: slice.definition.options,
  sample: sample.definition.options,
};

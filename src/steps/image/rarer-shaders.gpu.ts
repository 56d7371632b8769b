// The shaders that only some shading needs: all but that of plain counts by eq_hist.
export { default as distances } from '../../../shaders/image/distances.wgsl';
export { default as levels } from '../../../shaders/image/levels.wgsl';
export { default as mixLayers } from '../../../shaders/image/mix-layers.wgsl';
export { default as mixSums } from '../../../shaders/image/mix-sums.wgsl';
export { default as paintCentered } from '../../../shaders/image/paint-centered.wgsl';
export { default as paintCodes } from '../../../shaders/image/paint-codes.wgsl';
export { default as paintMix } from '../../../shaders/image/paint-mix.wgsl';
export { default as positionCurve } from '../../../shaders/image/position-curve.wgsl';

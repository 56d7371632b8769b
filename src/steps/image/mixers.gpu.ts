// The shaders that colour categories, which a plain plot does not need.
export { default as mixLayers } from '../../../shaders/image/mix-layers.wgsl';
export { default as mixSums } from '../../../shaders/image/mix-sums.wgsl';
export { default as paintMix } from '../../../shaders/image/paint-mix.wgsl';

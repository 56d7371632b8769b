// Fills in what image/cells.wgsl and image/blend.wgsl need.
import type { Shape } from '../../core/stored.js';
import type { Bindings } from '../../gpu/job.js';
import type { Constants } from '../../gpu/shader.js';

export const FORMATS = { counts: 0, rows: 1, floats: 2, colors: 3 };

export const OPERATORS = { add: 0, source: 1, over: 2, saturate: 3, max: 4, min: 5 };

export function cellConstants({ format, depth }: Shape): Constants {
  return { FORMAT: FORMATS[format], Cell: format === 'floats' ? 'vec2u' : 'u32', LAYERED: depth > 1 };
}

export function cellBindings({ width, height, depth }: Shape, cells: GPUBuffer): Bindings {
  return { shape: { width, height, depth }, cells };
}

// What a backend must know to calculate each cell of a grid or an image from the cells of others.
import type { Shape } from '../../core/stored.js';
import type { Constants } from '../../gpu/shader.js';
import type { Uniforms } from '../../gpu/uniforms.js';

/** Cell i is value `i * stride + offset` of one of the operation's inputs, which picks one layer or takes them all. */
export interface Operand {
  /** Its index among the inputs. */
  input: number;
  format: Shape['format'];
  stride: number;
  offset: number;
  count: number;
}

export interface CellPlan<Options> {
  /** Of the result, whose format is `floats` or `colors`. */
  shape: Shape;
  /** A number stands for itself in every cell. */
  operands: (Operand | number)[];
  /** Further inputs that the kernel reads as they are: their indexes, by the names that it has for them. */
  extras: Record<string, number>;
  /** Plain data, since it may be sent to a worker. */
  options: Options;
  /** Of one cell, in units of one row. It sets how many cells are calculated between two chances to pause. */
  cost: number;
}

/** What a shader that includes grid/each.wgsl needs besides the operands. */
export interface ShaderSettings {
  /** The values of its uniform `options`. */
  options?: Uniforms;
  constants?: Constants;
  /** The contents of its read-only buffers, by name. */
  buffers?: Record<string, ArrayBufferView>;
}

/** Finds the lowest and the highest finite value of some grids. Cell i counts in slot `i % slots`. */
export interface ExtremesPlan {
  operands: Operand[];
  slots: number;
}

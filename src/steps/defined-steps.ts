// What is known of a step that a user has defined.
import type { Option, Schema } from '../core/options/schema.js';
import type { CheckedView } from '../core/view.js';

export interface StepContext {
  /** Only for a step that `followsView`, and only if the run has one. */
  view?: CheckedView;
  signal?: AbortSignal;
}

export interface UserDefinition {
  name: string;
  schema: Schema;
  wgsl?: string;
  visitsEmpty: boolean;
  run?(input: unknown, options: object, context: StepContext): unknown;
  followsView: boolean;
}

declare const GIVES: unique symbol;

/** A step from `defineStep`. Like any other, it is plain JSON. */
export interface DefinedStep<Gives = unknown> {
  op: string;
  /** Never set: it carries the type. */
  readonly [GIVES]: Gives;
}

export const CELL_SIGNATURE = 'fn cell(value: f32, at: vec2i) -> f32';

/** A boolean is 0 or 1, and a choice its place among the choices. */
const WGSL_TYPES: Record<string, string> = {
  number: 'f32',
  integer: 'i32',
  boolean: 'u32',
  choice: 'u32',
  range: 'vec2f',
};

export const wgslTypeOf = ({ control }: Option): string | undefined => control && WGSL_TYPES[control.type];

import { onDemand } from '../../../core/on-demand.js';
import type { CheckedInput } from '../../../core/input.js';
import type { CheckedStep, GlyphOp } from '../../registry.js';
import type { Glyph } from '../glyph.js';
import { plainPoints } from './columns.js';

const shapes = onDemand(() => import('./shapes.js'));

/** For anything but points from two columns, it may throw NotYet. */
export function planGlyph(input: CheckedInput, step: CheckedStep<GlyphOp>): Glyph {
  if (input.kind === 'table' && !input.source && step.op === 'points' && step.geometry === undefined) {
    if (step.x !== undefined && step.y !== undefined) return plainPoints(input, step.x, step.y);
  }
  return shapes().planShapes(input, step);
}

// The pipeline that a layer's attributes stand for.
import { isRecord } from '../data/util.js';
import { imageSchemas, MAX_SPREAD } from '../pipeline/image-steps.js';
import { checkInput } from '../pipeline/input.js';
import { schemas, type SourceOp } from '../pipeline/steps.js';
import { optionsFrom } from './properties.js';

/** shade's default runs from light to dark, which on a dark page would hide the densest places. */
const DARK_PAGE_COLORS = ['#2c4a9e', '#4fb4f0', '#f2fbff'];

interface Context {
  op: SourceOp;
  spread: number | 'auto' | 'none';
  input: unknown;
  pixelRatio: number;
  dark: boolean;
}

export function layerSteps(layer: object, { op, spread, input, pixelRatio, dark }: Context): unknown[] {
  const first: Record<string, unknown> = { op, ...optionsFrom(layer, schemas[op]) };
  if (typeof first.lineWidth === 'number') first.lineWidth *= pixelRatio;
  const defaults = { rescaleDiscreteLevels: true, ...(dark && { cmap: DARK_PAGE_COLORS }) };
  const isColored = [checkInput(input)].flat()[0].kind === 'image';
  const steps = isColored
    ? [first]
    : [first, { op: 'shade', ...defaults, ...optionsFrom(layer, imageSchemas.shade) }];
  if (spread === 'none' || spread === 0) return steps;
  const scaled = (radius: number, most: number): number => Math.min(Math.round(radius * pixelRatio), most);
  return [
    ...steps,
    spread === 'auto'
      ? { op: 'dynspread', maxPx: scaled(3, MAX_SPREAD / 2) }
      : { op: 'spread', px: scaled(spread, MAX_SPREAD) },
  ];
}

/** Every string in some options. The columns that they use are among them. */
export function namesIn(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return Array.isArray(value) || isRecord(value) ? Object.values(value).flatMap(namesIn) : [];
}

// A pipeline as lazy nodes. A node's key covers all that goes into it, so equal keys mean equal results.
import { PixelfoldError } from '../core/errors.js';
import { INPUT_NAMES, type CheckedInput } from '../core/input.js';
import type { Stored } from '../core/stored.js';
import type { Row } from '../core/table/table.js';
import type { FullView } from '../core/view.js';
import { definitions } from '../steps/defined-steps.js';
import type { AnyCheckedStep } from '../steps/definition.js';
import type { Glyph } from '../steps/glyphs/glyph.js';
import type { JoiningStep } from '../steps/grid/plans.js';
import type { Raster } from '../steps/image/regrid/regrid-plan.js';
import type { Reduction, Selector } from '../steps/reductions/reductions.js';
import { nameOfStep, type CheckedStep, type GlyphOp } from '../steps/registry.js';
import type { MappingStep } from './cell-operations.js';
import type { Operations } from './operations.js';

/** How a view was filled from an input, which is what hover retraces. `source` is the input's key. */
export type Origin = { source: string; view: FullView } & (
  | { glyph: Glyph; step: CheckedStep<GlyphOp>; agg: Reduction; share: number; mask?: Node }
  | { raster: Raster; step: CheckedStep<'regrid'> }
);

/** Pixels that a data source has made. It is asked for the row that a selector picks in one of them. */
export interface SourceOrigin extends Pick<Origin, 'source' | 'view'> {
  agg: Reduction;
  rowAt(
    pixel: { column: number; row: number },
    selector: Selector,
    signal: AbortSignal,
  ): Promise<{ index: number; row: Row } | undefined>;
}

/** A pipeline's input, or what a step on the host has made. */
export interface HostValue {
  checked: CheckedInput | CheckedInput[];
  /** As it was given. A result keeps what checking drops, such as an Arrow table's identity or a pivot's labels. */
  given: unknown;
  /** Set if it is pixels from a data source. */
  origin?: SourceOrigin;
}

/** A step in JavaScript, or a question to a data source. */
export interface HostNode<Value extends HostValue = HostValue> {
  key: string;
  /** A part of the pipeline's input. The result is cached for as long as that lives, and is released with it. */
  owner: object;
  step?: AnyCheckedStep;
  make(): Promise<Value>;
}

/** Work on the backend, whose result stays there. */
export interface Node {
  key: string;
  /** The keys of the inputs behind it. */
  sources: string[];
  step?: CheckedStep;
  origin?: Origin | SourceOrigin;
  inputs: Node[];
  make<S>(operations: Operations<S>, inputs: Stored<S>[]): Stored<S> | Promise<Stored<S>>;
}

type PixelStep =
  MappingStep | JoiningStep | CheckedStep<'shade' | 'spread' | 'dynspread' | 'background' | 'stack'>;

export function nodesAfter(given: CheckedStep, nodes: Node[]): Node[] {
  const { op, ...options } = given;
  const definition = definitions.get(op);
  if (definition) {
    const own = { op: 'defined', definition, options } as const;
    return nodes.map((node) =>
      derive(given, [node], ({ cells }, values) => cells.map(own, values, 0), definition.version),
    );
  }
  const step = given as PixelStep;
  switch (step.op) {
    case 'stack':
      return [derive(step, nodes, (operations, values) => operations.stack(step, values))];
    case 'rgb':
    case 'arithmetic':
    case 'collapse':
      return [derive(step, nodes, ({ cells }, values) => cells.join(step, values))];
    case 'normalize':
      return nodes.map((_, i) => derive(step, nodes, ({ cells }, list) => cells.map(step, list, i), i));
    case 'threshold':
    case 'gradient':
    case 'convolve':
    case 'defined':
      return nodes.map((node) => derive(step, [node], ({ cells }, values) => cells.map(step, values, 0)));
    default:
      return nodes.map((node) =>
        derive(step, [node], (operations, [value]) => operations.apply(step, value)),
      );
  }
}

export function originNode(origin: Origin): Node {
  const { source, step, view } = origin;
  return {
    key: JSON.stringify([
      source,
      'agg' in origin ? [{ ...step, agg: origin.agg }, origin.share, origin.mask?.key] : step,
      view,
    ]),
    sources: [source],
    step,
    origin,
    inputs: 'glyph' in origin && origin.mask ? [origin.mask] : [],
    make: (operations, [mask]) =>
      'glyph' in origin
        ? operations.aggregate(
            { op: step.op, glyph: origin.glyph, agg: origin.agg, view, share: origin.share },
            mask,
          )
        : operations.regrid(origin.raster, origin.step, view),
  };
}

/** `place` tells apart the nodes that one step makes from the same inputs. */
export function derive(step: CheckedStep, inputs: Node[], make: Node['make'], place = 0): Node {
  const key = `${JSON.stringify(step)}${place || ''}(${inputs.map((node) => node.key)})`;
  return { key, sources: inputs.flatMap((node) => node.sources), step, inputs, make };
}

const FIRST_STEPS = {
  table: 'a step such as points()',
  mesh: 'trimesh()',
  graph: 'connect() and lines()',
  fields: 'what read() gives',
};

export function uploadNode(item: CheckedInput, step: CheckedStep): Node {
  if (item.kind !== 'grid' && item.kind !== 'grids' && item.kind !== 'image') {
    throw new PixelfoldError(
      'invalid-step',
      `${nameOfStep(step)}: needs pixels, but gets ${INPUT_NAMES[item.kind]}. Start with ${FIRST_STEPS[item.kind]}.`,
    );
  }
  return { key: item.key, sources: [item.key], inputs: [], make: (operations) => operations.upload(item) };
}

// A pipeline as lazy nodes. A node's key covers all that goes into it, so equal keys mean equal results.
import { completeView, planGlyph, type Dimension, type Dimensions, type Glyph } from '../aggregate/glyph.js';
import type { Table } from '../data/table.js';
import { PixelfoldError } from '../errors.js';
import { checkInput, type CheckedInput } from '../pipeline/input.js';
import type { Range } from '../pipeline/kinds.js';
import { checkSteps, isGlyphStep, type CheckedStep, type GlyphOp } from '../pipeline/steps.js';
import type { Stored } from '../pipeline/stored.js';
import { checkView, type FullView } from '../pipeline/view.js';
import type { Operations } from './operations.js';

export interface Aggregation {
  /** The input's key. */
  source: string;
  glyph: Glyph;
  step: CheckedStep<GlyphOp>;
  view: FullView;
}

export interface Node {
  key: string;
  /** The keys of the inputs behind it. */
  sources: string[];
  step?: CheckedStep;
  aggregation?: Aggregation;
  inputs: Node[];
  make<S>(operations: Operations<S>, inputs: Stored<S>[]): Stored<S>;
}

/** Checks everything that can be checked without running. Steps apply to each item of a list, until `stack` joins them. */
export function buildGraph(input: unknown, steps: unknown, view: unknown): Node | Node[] {
  const checked = checkSteps(steps);
  const given = checkInput(input);
  const items = [given].flat();
  const [first] = checked;
  let nodes = isGlyphStep(first)
    ? glyphNodes(items, first, view)
    : items.map((item) => uploadNode(item, first));
  let isList = Array.isArray(given);
  for (const step of checked.slice(isGlyphStep(first) ? 1 : 0)) {
    if (isGlyphStep(step))
      throw new PixelfoldError('invalid-step', `${step.op}: needs rows, so it must be the first step.`);
    if (step.op === 'stack') {
      nodes = [derive(step, nodes, (operations, values) => operations.stack(step, values))];
      isList = false;
    } else {
      nodes = nodes.map((node) =>
        derive(step, [node], (operations, [value]) => operations.apply(step, value)),
      );
    }
  }
  return isList ? nodes : nodes[0];
}

/** What a pipeline's axes and rows are, which a plot must know before it can choose a view. */
export function outline(input: unknown, steps: unknown): { dimensions: Dimensions; table?: Table }[] {
  const [first] = checkSteps(steps);
  const spanning = (range: Range): Dimension => {
    const [min, max] = [Math.min(...range), Math.max(...range)];
    return { label: '', time: false, bounds: () => [{ min, max, minPositive: min > 0 ? min : Infinity }] };
  };
  return [checkInput(input)].flat().flatMap((item) => {
    if (isGlyphStep(first)) return [toGlyph(item, first)];
    const frames = item.kind === 'table' ? [] : item.kind === 'grids' ? Object.values(item.grids) : [item];
    return frames.map(({ xRange, yRange }) => ({ dimensions: { x: spanning(xRange), y: spanning(yRange) } }));
  });
}

export function aggregationNode(aggregation: Aggregation): Node {
  const { source, glyph, step, view } = aggregation;
  return {
    key: JSON.stringify([source, step, view]),
    sources: [source],
    step,
    aggregation,
    inputs: [],
    make: (operations) => operations.aggregate(glyph, step, view),
  };
}

function derive(step: CheckedStep, inputs: Node[], make: Node['make']): Node {
  const key = `${JSON.stringify(step)}(${inputs.map((node) => node.key)})`;
  return { key, sources: inputs.flatMap((node) => node.sources), step, inputs, make };
}

function toGlyph(item: CheckedInput, step: CheckedStep<GlyphOp>): Glyph {
  if (item.kind === 'table') return planGlyph(item, step);
  throw new PixelfoldError(
    'invalid-input',
    `${step.op}: needs a table, but the input is of kind "${item.kind}".`,
  );
}

function glyphNodes(items: CheckedInput[], step: CheckedStep<GlyphOp>, given: unknown): Node[] {
  const checked = checkView(given);
  const glyphs = items.map((item) => toGlyph(item, step));
  const view = completeView(
    checked,
    glyphs.map(({ dimensions }) => dimensions),
  );
  return glyphs.map((glyph, i) => aggregationNode({ source: items[i].key, glyph, step, view }));
}

function uploadNode(item: CheckedInput, { op }: CheckedStep): Node {
  if (item.kind === 'table') {
    throw new PixelfoldError(
      'invalid-step',
      `${op}: needs pixels, but gets a table. Start with a step such as points().`,
    );
  }
  return { key: item.key, sources: [item.key], inputs: [], make: (operations) => operations.upload(item) };
}

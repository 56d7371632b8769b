import { deriveRowwise } from '../../data/live/stream.js';
import type { Numbers } from '../../data/numbers.js';
import type { Table } from '../../data/table.js';
import { PixelfoldError } from '../../errors.js';
import { INPUT_NAMES, type CheckedInput } from '../../pipeline/input.js';
import type { CheckedStep, GlyphOp } from '../../pipeline/steps.js';
import type { Glyph } from '../glyph.js';
import { columnsDimension, interleave } from './columns.js';
import { geometryDimensions, geometryPoints, usesGeometry } from './geometry.js';
import { areaGlyph, linesGlyph, segmentsGlyph, spikesGlyph } from './lines.js';
import { polygonsGlyph } from './polygons.js';
import { quadmeshGlyph } from './quadmesh.js';
import { trimeshGlyph } from './trimesh.js';

export function planGlyph(input: CheckedInput, step: CheckedStep<GlyphOp>): Glyph {
  const refuse = (needed: CheckedInput['kind']): never => {
    const cure = input.kind === 'graph' ? ' Put a layout, connect() or bundle() before it.' : '';
    throw new PixelfoldError(
      'invalid-input',
      `${step.op}: needs ${INPUT_NAMES[needed]}, but gets ${INPUT_NAMES[input.kind]}.${cure}`,
    );
  };
  if (step.op === 'trimesh') return input.kind === 'mesh' ? trimeshGlyph(input, step) : refuse('mesh');
  if (step.op === 'quadmesh') {
    return quadmeshGlyph(
      input.kind === 'grid' ? { value: input } : input.kind === 'grids' ? input.grids : refuse('grid'),
      input.key,
    );
  }
  // Two empty columns that are called nodes and edges look like a graph.
  if (input.kind === 'graph' && input.nodes && (step.op === 'points' || input.nodes.length === 0))
    return planGlyph(input.nodes, step);
  if (input.kind !== 'table') return refuse('table');
  switch (step.op) {
    case 'points':
      return pointsGlyph(input, step);
    case 'lines':
      return linesGlyph(input, step);
    case 'area':
      return areaGlyph(input, step);
    case 'segments':
      return segmentsGlyph(input, step);
    case 'spikes':
      return spikesGlyph(input, step);
    case 'rectangles':
      return rectanglesGlyph(input, step);
    case 'polygons':
      return polygonsGlyph(input, step);
  }
}

function pointsGlyph(table: Table, step: CheckedStep<'points'>): Glyph {
  if (usesGeometry(step)) {
    const points = geometryPoints(table, step);
    return {
      table,
      dimensions: geometryDimensions(points),
      primitives: () => [{ kind: 'points', ...points }],
    };
  }
  const [x, y] = [step.x, step.y] as string[];
  return {
    table,
    dimensions: { x: columnsDimension(table, [x], step.op), y: columnsDimension(table, [y], step.op) },
    primitives: () => [{ kind: 'points', x: table.numbers(x, step.op), y: table.numbers(y, step.op) }],
  };
}

function rectanglesGlyph(table: Table, { op, x0, x1, y0, y1 }: CheckedStep<'rectangles'>): Glyph {
  const pair = (...names: string[]): Numbers => {
    const ends = names.map((name) => table.numbers(name, op));
    return deriveRowwise(ends, 'pairs', () =>
      interleave(
        table.length,
        ends.map(({ values }) => values),
      ),
    );
  };
  return {
    table,
    dimensions: { x: columnsDimension(table, [x0, x1], op), y: columnsDimension(table, [y0, y1], op) },
    primitives: () => [{ kind: 'rectangles', keepsThin: true, x: pair(x0, x1), y: pair(y0, y1) }],
  };
}

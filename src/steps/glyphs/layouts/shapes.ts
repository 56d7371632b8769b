import { deriveRowwise } from '../../../core/table/live/stream.js';
import type { Numbers } from '../../../core/table/numbers.js';
import type { Table } from '../../../core/table/table.js';
import { PixelfoldError } from '../../../core/errors.js';
import { INPUT_NAMES, type CheckedInput } from '../../../core/input.js';
import type { CheckedStep, GlyphOp } from '../../registry.js';
import { boundsOf, dimension, type Dimension } from '../../../core/dimensions.js';
import type { Glyph } from '../glyph.js';
import { columnsDimension, interleave, plainPoints } from './columns.js';
import { geometryDimensions, geometryPoints, usesGeometry } from './geometry.js';
import { areaGlyph, linesGlyph, segmentsGlyph, spikesGlyph } from './lines.js';
import { polygonsGlyph } from './polygons.js';
import { quadmeshGlyph } from './quadmesh.js';
import { trimeshGlyph } from './trimesh.js';

export function planShapes(input: CheckedInput, step: CheckedStep<GlyphOp>): Glyph {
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
    return planShapes(input.nodes, step);
  if (input.kind !== 'table') return refuse('table');
  if (input.source) return sourceGlyph(input, step);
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

/** A source has nothing to draw here. Its axes are known as far as plain columns give them. */
export function sourceGlyph(table: Table, step: CheckedStep<GlyphOp>): Glyph {
  const options = step as Record<string, unknown>;
  const along = (axis: 'x' | 'y'): Dimension => {
    const names = [axis, `${axis}0`, `${axis}1`, `${axis}Stack`].flatMap((option) => options[option] ?? []);
    const isPlain = (name: unknown): name is string =>
      typeof name === 'string' && table.column(name, step.op).type !== 'other';
    if (step.op === 'spikes' && names.length === 0) return dimension('', false);
    if (names.length === 0 || !names.every(isPlain) || options[`${axis}Error`]) {
      const unknown = (): never => {
        throw new PixelfoldError(
          'invalid-view',
          `${step.op}: these shapes of a data source need ${axis}Range in the view.`,
        );
      };
      return { label: '', time: false, bounds: unknown };
    }
    const own = columnsDimension(table, names, step.op);
    const base = step.op === 'spikes' ? step.base : step.op === 'area' && !step.yStack ? 0 : undefined;
    return axis === 'x' || base === undefined
      ? own
      : { ...own, bounds: (scale) => [...own.bounds(scale), boundsOf(base, base)] };
  };
  return { table, dimensions: { x: along('x'), y: along('y') }, primitives: () => [] };
}

function pointsGlyph(table: Table, step: CheckedStep<'points'>): Glyph {
  if (!usesGeometry(step)) return plainPoints(table, step.x as string, step.y as string);
  const points = geometryPoints(table, step);
  return { table, dimensions: geometryDimensions(points), primitives: () => [{ kind: 'points', ...points }] };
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

// From a glyph step and its input to the primitives that a backend draws.
import { derive } from '../../core/derived.js';
import { dimension, including, type Dimension } from '../../core/dimensions.js';
import { PixelfoldError } from '../../core/errors.js';
import { INPUT_NAMES, type CheckedInput } from '../../core/input.js';
import { loadPart } from '../../core/on-demand.js';
import type { Table } from '../../core/table/table.js';
import { definitionOf, withOptions, type AnyCheckedStep, type Definition } from '../definition.js';
import { codeOf, isGlyph, isStep } from '../traits.js';
import type { Glyph } from './glyph.js';
import { columnsDimension } from './layouts/columns.js';
import { points } from './points.js';

export function glyphDefinitionOf(step: AnyCheckedStep): Definition<'glyph'> {
  const definition = definitionOf(step);
  if (definition.kind !== 'glyph') throw new Error(`The step ${step.op} is no glyph.`);
  return definition;
}

/** A step with the options that its input's columns fill in. The first of a list decides for all. */
export function withDefaultsFrom(input: CheckedInput | CheckedInput[], step: AnyCheckedStep): AnyCheckedStep {
  const definition = definitionOf(step);
  const [first] = [input].flat();
  const table = first?.kind === 'graph' ? first.nodes : first;
  const added = definition.kind === 'glyph' && table?.kind === 'table' && definition.defaults?.(step, table);
  return added ? derive([step], JSON.stringify(added), () => withOptions(step, added)) : step;
}

export async function planGlyph(given: CheckedInput, step: AnyCheckedStep): Promise<Glyph> {
  const definition = glyphDefinitionOf(step);
  const input = inputFor(given, step, definition);
  if (input.kind === 'table' && input.source) return sourceGlyph(input, step);
  if (input.kind === 'table' && isGlyph(step) && (step.xPlaces || step.yPlaces)) {
    const { layOutPlaces } = await loadPart(() => import('./layouts/places.js'));
    return layOutPlaces(input, step, planGlyph);
  }
  const { layOut } = await codeOf(step, definition);
  return layOut(input, step);
}

function inputFor(input: CheckedInput, step: AnyCheckedStep, { takes }: Definition<'glyph'>): CheckedInput {
  if (input.kind === takes || (input.kind === 'grids' && takes === 'grid')) return input;
  // Points draw a graph's nodes. And a table of two empty columns, called nodes and edges, only looks like a graph.
  const nodes = input.kind === 'graph' && takes === 'table' ? input.nodes : undefined;
  if (nodes && (nodes.length === 0 || isStep(step, points))) return nodes;
  const needed = takes === 'mesh' || takes === 'grid' ? takes : 'table';
  const cure = input.kind === 'graph' ? ' Put a layout, connect() or bundle() before it.' : '';
  throw new PixelfoldError(
    'invalid-input',
    `${step.op}: needs ${INPUT_NAMES[needed]}, but gets ${INPUT_NAMES[input.kind]}.${cure}`,
  );
}

/** The plain columns that hold each corner of a row's shape. There are none for geometries and lists. */
export function plainCorners(step: AnyCheckedStep, table: Table): { x?: string; y?: string }[] {
  const corners = glyphDefinitionOf(step).corners(step);
  const arePlain = (corner: object): corner is { x?: string; y?: string } =>
    Object.values(corner).every((name) => isPlainColumn(table, name, step.op));
  return corners.every(arePlain) ? corners.filter(arePlain) : [];
}

const isPlainColumn = (table: Table, name: unknown, op: string): name is string =>
  typeof name === 'string' && table.column(name, op).type !== 'other';

/** A data source has no rows to lay out here. Its axes are known as far as plain columns give them. */
export function sourceGlyph(table: Table, step: AnyCheckedStep): Glyph {
  const dimensions = { x: sourceDimension(table, step, 'x'), y: sourceDimension(table, step, 'y') };
  return { table, dimensions, primitives: () => [] };
}

function sourceDimension(table: Table, step: AnyCheckedStep, axis: 'x' | 'y'): Dimension {
  const { op } = step;
  const definition = glyphDefinitionOf(step);
  const corners = definition.corners(step);
  // As for spikes that cross the whole view.
  if (corners.length > 0 && corners.every((corner) => !(axis in corner))) return dimension('', false);
  const names = [...corners.map((corner) => corner[axis]), Reflect.get(step, `${axis}Stack`)].flatMap(
    (coordinate) => coordinate ?? [],
  );
  const arePlain = names.length > 0 && names.every((name) => isPlainColumn(table, name, op));
  if (!arePlain || Reflect.get(step, `${axis}Error`)) {
    const unknown = (): never => {
      throw new PixelfoldError(
        'invalid-view',
        `${op}: these shapes of a data source need ${axis}Range in the view.`,
      );
    };
    return { label: '', time: false, bounds: unknown };
  }
  const own = columnsDimension(table, names, op);
  const base = axis === 'y' ? definition.base?.(step) : undefined;
  return base === undefined ? own : including(own, base);
}

// The `contours` step. This needs the Arrow library, so it is loaded on demand.
import {
  Field,
  FixedSizeList,
  Float64,
  List,
  makeData,
  RecordBatch,
  Schema,
  Struct,
  Table,
  vectorFromArray,
  type Data,
} from 'apache-arrow';
import { EXTENSION } from '../../core/table/metadata.js';
import { layerOfGrid } from '../../core/cells.js';
import type { CheckedInput, HostGrid } from '../../core/input.js';
import { onField } from '../table/rows.js';
import { fieldOf, needLattice } from './field.js';
import { levelsOf } from './levels.js';
import { traceContours, type Contour } from './trace.js';

interface Step {
  op: string;
  x?: string;
  y?: string;
  z?: string;
  levels: number | number[];
  span?: [number, number];
  filled: boolean;
}

const floats = (values: number[]): Data => makeData({ type: new Float64(), data: Float64Array.from(values) });

/** GeoArrow's nested lists, with `depth` levels above the lines of interleaved coordinates. */
function nested(items: unknown[][], depth: number): Data {
  const inner = items.flat();
  const xy = (): Data =>
    makeData({
      type: new FixedSizeList(2, new Field('xy', new Float64())),
      length: inner.length / 2,
      child: floats(inner as number[]) as Data<Float64>,
    });
  const child = depth > 0 ? nested(inner as unknown[][], depth - 1) : xy();
  const valueOffsets = new Int32Array(items.length + 1);
  items.forEach(
    ({ length }, i) => (valueOffsets[i + 1] = valueOffsets[i] + (depth > 0 ? length : length / 2)),
  );
  return makeData({
    type: new List(new Field('item', child.type)),
    length: items.length,
    valueOffsets,
    child,
  });
}

function tracedIn(input: CheckedInput, step: Step): Contour[] {
  const field = needLattice(fieldOf(input, step, step.op), step.op);
  const { values, extent } = field.values(step.z, 'z');
  const levels = levelsOf(step.levels, step.span ?? [extent.min, extent.max]);
  const hasRest = step.filled && extent.min < (levels[0] ?? Infinity);
  return traceContours(field, values, hasRest ? [extent.min, ...levels] : levels);
}

/**
 * A row for each level, of each category if the grid has any. Filled contours begin with one at the lowest value, so
 * that together they cover the field.
 */
function contourTable(input: CheckedInput, step: Step): Table {
  const categories =
    input.kind === 'grid' && input.categories?.length === input.depth ? input.categories : undefined;
  const layers = categories?.map((_, layer) => layerOfGrid(input as HostGrid, layer)) ?? [input];
  const traced = layers.flatMap((each, layer) =>
    tracedIn(each, step).map((contour) => ({ ...contour, layer })),
  );

  const geometry = step.filled
    ? nested(
        traced.map(({ polygons }) => polygons),
        2,
      )
    : nested(
        traced.map(({ lines }) => lines),
        1,
      );
  const extension = new Map([
    [EXTENSION, step.filled ? 'geoarrow.multipolygon' : 'geoarrow.multilinestring'],
  ]);
  const fields: Field[] = [
    new Field('level', new Float64()),
    new Field('geometry', geometry.type, false, extension),
  ];
  const children = [floats(traced.map(({ level }) => level)), geometry];
  if (categories) {
    const [data] = vectorFromArray(traced.map(({ layer }) => categories[layer])).data;
    fields.unshift(new Field('category', data.type, true));
    children.unshift(data);
  }
  return new Table([
    new RecordBatch(
      new Schema(fields),
      makeData({ type: new Struct(fields), length: traced.length, children }),
    ),
  ]);
}

export const run = onField(contourTable);

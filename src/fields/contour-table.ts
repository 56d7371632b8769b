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
  type Data,
} from 'apache-arrow';
import type { CheckedInput } from '../pipeline/input.js';
import type { CheckedStep } from '../pipeline/steps.js';
import { fieldOf, needLattice } from './field.js';
import { levelsOf } from './levels.js';
import { traceContours } from './trace.js';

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

/** A row for each level. Filled contours begin with one at the lowest value, so that together they cover the field. */
export function contourTable(input: CheckedInput, step: CheckedStep<'contours'>): Table {
  const field = needLattice(fieldOf(input, step, step.op), step.op);
  const { values, extent } = field.values(step.z, 'z');
  const levels = levelsOf(step.levels, step.span ?? [extent.min, extent.max]);
  const hasRest = step.filled && extent.min < (levels[0] ?? Infinity);
  const traced = traceContours(field, values, hasRest ? [extent.min, ...levels] : levels);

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
    ['ARROW:extension:name', step.filled ? 'geoarrow.multipolygon' : 'geoarrow.multilinestring'],
  ]);
  const fields = [new Field('level', new Float64()), new Field('geometry', geometry.type, false, extension)];
  const children = [floats(traced.map(({ level }) => level)), geometry];
  return new Table([
    new RecordBatch(
      new Schema(fields),
      makeData({ type: new Struct(fields), length: traced.length, children }),
    ),
  ]);
}

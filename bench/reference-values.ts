// Inputs and results as tests/reference writes them, and its rule for comparing. The tests and the gallery share this.
import * as arrow from 'apache-arrow';
import { isRecord, mapValues } from '../src/core/util.js';

interface Column {
  type: string;
  values: unknown[];
}

/** Each `kind` has its own few of these. */
export interface Written {
  kind?: string;
  items?: Written[];
  fields?: Record<string, Written>;
  grids?: Record<string, Written>;
  columns?: Record<string, Column>;
  value?: unknown;
  data?: ArrayLike<number | null>;
}

export interface Tolerance {
  absolute?: number;
  relative?: number;
  /** How many numbers may be beyond both. */
  mayDiffer?: number;
}

const ARROW_TYPES: Record<string, new () => arrow.DataType> = {
  float32: arrow.Float32,
  float64: arrow.Float64,
  int32: arrow.Int32,
  int64: arrow.Int64,
  string: arrow.Utf8,
  timestamp: arrow.TimestampMillisecond,
};

function toVector({ type, values }: Column): arrow.Vector {
  const toBigInt = (each: unknown): unknown => (each === null ? null : BigInt(each as number));
  return arrow.vectorFromArray(type === 'int64' ? values.map(toBigInt) : values, new ARROW_TYPES[type]());
}

export function fromReference(input: Written): unknown {
  const { kind, items = [], fields = {}, columns = {} } = input;
  if (kind === 'list') return items.map(fromReference);
  if (kind === 'record') return mapValues(fields, fromReference);
  if (kind === 'geojson') return input.value;
  return kind === 'table' ? new arrow.Table(mapValues(columns, toVector)) : input;
}

function typeName(type: arrow.DataType): string {
  if (arrow.DataType.isTimestamp(type)) return 'timestamp';
  return /Utf8/.test(String(type)) ? 'string' : String(type).toLowerCase();
}

export function toReference(result: unknown): Written {
  if (Array.isArray(result)) return { kind: 'list', items: result.map(toReference) };
  if (!arrow.isArrowTable(result)) return result as Written;
  const columns = result.schema.fields.map(({ name, type }) => [
    name,
    { type: typeName(type), values: [...result.getChild(name)!] },
  ]);
  return { kind: 'table', columns: Object.fromEntries(columns) };
}

const isList = (value: unknown): value is unknown[] => Array.isArray(value) || ArrayBuffer.isView(value);

/** An object may have more members than are wanted. */
function* mismatches(got: unknown, want: unknown, path: string): Generator<string> {
  if (isList(got) && isList(want)) {
    yield* mismatches(got.length, want.length, `${path}.length`);
    for (let i = 0; i < want.length; i++) yield* mismatches(got[i], want[i], `${path}[${i}]`);
  } else if (got instanceof Date && want instanceof Date) {
    yield* mismatches(got.getTime(), want.getTime(), path);
  } else if (isRecord(got) && isRecord(want) && !(want instanceof Date)) {
    for (const key of Object.keys(want)) yield* mismatches(got[key], want[key], `${path}.${key}`);
  } else if (!Object.is(got, want)) {
    yield `${path} is ${String(got)}, not ${String(want)}`;
  }
}

function* wrongNumbers(
  got: ArrayLike<number | null>,
  { kind, data = [] }: Written,
  { absolute = 0, relative = 0, mayDiffer = 0 }: Tolerance,
  path: string,
): Generator<string> {
  yield* mismatches(got.length, data.length, `${path}.length`);
  const wrong: number[] = [];
  for (let i = 0; i < data.length; i++) {
    // A transparent pixel has no colour.
    if (kind === 'image' && i % 4 < 3 && data[i | 3] === 0) continue;
    const [own, want] = [got[i] ?? NaN, data[i] ?? NaN];
    const isSame = own === want || (Number.isNaN(own) && Number.isNaN(want));
    const isNear = Number.isFinite(want) && Math.abs(own - want) <= absolute + relative * Math.abs(want);
    if (!isSame && !isNear) wrong.push(i);
  }
  const [first] = wrong;
  if (wrong.length > mayDiffer)
    yield `${path}[${first}] is ${got[first]}, not ${data[first] ?? NaN} (${wrong.length} of ${data.length} differ)`;
}

function* differences(got: Written, want: Written, tolerance: Tolerance, path: string): Generator<string> {
  yield* mismatches(got.kind, want.kind, `${path}.kind`);
  const { grids = {}, items = [], columns = {} } = got;
  if (want.kind === 'grids') {
    yield* mismatches(Object.keys(grids).sort(), Object.keys(want.grids!).sort(), `${path}.names`);
    for (const [name, grid] of Object.entries(want.grids!))
      yield* differences(grids[name], grid, tolerance, `${path}.${name}`);
  } else if (want.kind === 'list') {
    yield* mismatches(items.length, want.items!.length, `${path}.length`);
    for (const [i, item] of want.items!.entries())
      yield* differences(items[i], item, tolerance, `${path}[${i}]`);
  } else if (want.kind === 'table') {
    for (const [name, { type, values }] of Object.entries(want.columns!)) {
      const where = `${path}.${name}`;
      yield* mismatches(columns[name]?.type, type, `${where}.type`);
      if (type !== 'float64') yield* mismatches(columns[name].values, values, where);
      else
        yield* wrongNumbers(columns[name].values as number[], { data: values as number[] }, tolerance, where);
    }
  } else {
    yield* mismatches({ ...got, data: undefined }, { ...want, data: undefined }, path);
    yield* wrongNumbers(got.data ?? [], want, tolerance, `${path}.data`);
  }
}

/** In words, or undefined if the results agree. Null and NaN both mean missing. */
export function firstDifference(got: Written, want: Written, tolerance: Tolerance = {}): string | undefined {
  // Each later comparison relies on the earlier ones, so only the first difference may be asked for.
  return differences(got, want, tolerance, 'result').next().value;
}

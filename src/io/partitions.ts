// Hive partitions: a folder called year=2024 gives every row of the files below it that value in a column `year`.
import * as arrow from 'apache-arrow';
import { fixedWidthBuilder, textBuilder, booleanBuilder } from '../core/table/arrow-builders.js';
import { matchingNames } from '../core/table/names.js';
import { DAY, isRecord } from '../core/util.js';
import { unescaped } from './http.js';

type Value = string | number | boolean | null;

/** One file's value in a partition column. Times are epoch milliseconds. */
export interface Partition {
  name: string;
  kind: keyof typeof KINDS;
  value: Value;
}

const parseTime = (text: string): number => Date.parse(`${text.replace(' ', 'T')}Z`);
/** JavaScript takes 30 February for 2 March. */
const isDay = (text: string): boolean => new Date(text.slice(0, 10)).toJSON()?.startsWith(text.slice(0, 10));

/** A column takes the first kind that fits all of its folders. */
const KINDS = {
  // 07 is a month or an hour, but 00501 is a code.
  integer: { fits: (text: string) => /^(-?[1-9]\d{0,14}|0\d?)$/.test(text), parse: Number },
  float: { fits: (text: string) => /^-?([1-9]\d{0,14}|0)(\.\d+)?(e[-+]?\d+)?$/i.test(text), parse: Number },
  date: { fits: (text: string) => /^\d{4}-\d\d-\d\d$/.test(text) && isDay(text), parse: Date.parse },
  time: {
    fits: (text: string) =>
      /^\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(\.\d{1,3}0*)?$/.test(text) &&
      isDay(text) &&
      !Number.isNaN(parseTime(text)),
    parse: parseTime,
  },
  boolean: {
    fits: (text: string) => /^(true|false)$/i.test(text),
    parse: (text: string) => /^t/i.test(text),
  },
  text: { fits: () => true, parse: String },
};

/** As Hive and PyArrow write a missing value, and as DuckDB does. */
const MISSING = /^(__HIVE_DEFAULT_PARTITION__|NULL)$/;

/** Those of an address or a Response, or of the name of a File or a reader. */
function foldersOf(file: unknown): string[] {
  const address = isRecord(file) && typeof file.url === 'string' ? file.url : file;
  if (typeof address === 'string' || address instanceof URL)
    return String(address)
      .replace(/[?#].*/s, '')
      .split('/')
      .slice(0, -1)
      .map(unescaped);
  // A File of a folder that the user has picked has its path apart from its name.
  const path = isRecord(file) && (file.webkitRelativePath || file.name);
  return typeof path === 'string' ? path.split(/[\\/]/).slice(0, -1) : [];
}

function keysOf(file: unknown): Map<string, string | null> {
  const pairs = foldersOf(file).flatMap((folder): [string, string | null][] => {
    const [, key, value] = /^([^=]+)=(.*)$/s.exec(folder) ?? [];
    return key ? [[unescaped(key), MISSING.test(value) ? null : unescaped(value)]] : [];
  });
  return new Map(pairs);
}

/** For each file, its value in every partition column that any of the files has. */
export function partitionsOf(files: readonly unknown[]): Partition[][] {
  const keys = files.map(keysOf);
  const columns = [...new Set(keys.flatMap((each) => [...each.keys()]))].map((name) => {
    const texts = keys.map((each) => each.get(name) ?? null);
    const kinds = Object.keys(KINDS) as Partition['kind'][];
    const kind =
      kinds.find((each) => texts.every((text) => text === null || KINDS[each].fits(text))) ?? 'text';
    return texts.map((text) => ({ name, kind, value: text === null ? null : KINDS[kind].parse(text) }));
  });
  return files.map((_, file) => columns.map((column) => column[file]));
}

/** A file's own column outranks a folder of that name. */
export const notIn = ({ schema }: arrow.Table, partitions: Partition[]): Partition[] =>
  partitions.filter(
    ({ name }) =>
      matchingNames(
        name,
        schema.fields.map((field) => field.name),
      ).length === 0,
  );

function oneRow({ kind, value }: Partition): arrow.Data {
  const [builder, store] = {
    integer: () => [fixedWidthBuilder(new arrow.Int64(), 1), (number: number) => BigInt(number)] as const,
    float: () => [fixedWidthBuilder(new arrow.Float64(), 1)] as const,
    date: () => [fixedWidthBuilder(new arrow.DateDay(), 1), (time: number) => time / DAY] as const,
    time: () =>
      [fixedWidthBuilder(new arrow.TimestampMillisecond(), 1), (time: number) => BigInt(time)] as const,
    boolean: () => [booleanBuilder(1)] as const,
    text: () => [textBuilder(1)] as const,
  }[kind]();
  builder.set(0, [store && value !== null ? store(value as number) : value]);
  return builder.finish(1);
}

function repeated(partition: Partition, length: number): arrow.Data {
  const { type, values, dictionary, nullCount } = oneRow(partition);
  const bits = (isSet: boolean): Uint8Array => new Uint8Array(Math.ceil(length / 8)).fill(isSet ? 255 : 0);
  const data =
    partition.kind === 'boolean' ? bits(values[0] > 0) : new values.constructor(length).fill(values[0]);
  const props = {
    type,
    length,
    data,
    dictionary,
    nullCount: nullCount * length,
    nullBitmap: bits(nullCount === 0),
  };
  return arrow.makeData(props);
}

/** Some rows of a file, with its partition columns after its own. */
export function withPartitions(table: arrow.Table, partitions: Partition[]): arrow.Table {
  if (partitions.length === 0) return table;
  // Two dictionaries of one schema must not share an id.
  const firstId = Math.max(-1, ...table.schema.dictionaries.keys()) + 1;
  const added = partitions.map((partition, i) => {
    const { type } = oneRow(partition);
    const own = arrow.DataType.isDictionary(type)
      ? new arrow.Dictionary(type.dictionary, type.indices, firstId + i)
      : type;
    return new arrow.Field(partition.name, own, true);
  });
  const schema = new arrow.Schema([...table.schema.fields, ...added], table.schema.metadata);
  const batches = table.batches.map(({ data: { children, length } }) => {
    const all = [...children, ...partitions.map((each, i) => repeated(each, length).clone(added[i].type))];
    return new arrow.RecordBatch(
      schema,
      arrow.makeData({ type: new arrow.Struct(schema.fields), length, children: all }),
    );
  });
  return new arrow.Table(schema, batches);
}

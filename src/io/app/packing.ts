// Any input as files. A table is one Arrow file. All else is JSON, whose tables and long arrays are Arrow files beside it.
import { DataType, makeVector, Table as ArrowTable, tableToIPC, type Vector } from 'apache-arrow';
import { aboutOf } from '../../core/about.js';
import { isVector } from '../../core/table/arrow-column.js';
import { isGeoJson } from '../../core/table/geojson.js';
import { readArrow } from '../arrow/arrow.js';
import { isSavedSlices } from '../grid/formats.js';
import { isArrowTable, type Table } from '../../core/table/table.js';
import { toArrow } from '../../core/table/take.js';
import { isRecord, mapValues } from '../../core/util.js';
import { checkInput, isSource } from '../../core/input.js';
import type { OptionPath } from '../../core/options/schema.js';

/** Stores a file, and returns its name. */
export type Put = (extension: string, bytes: Uint8Array) => string;

export const jsonBytes = (
  value: unknown,
  indent?: number,
  replacer?: (key: string, value: unknown) => unknown,
): Uint8Array => new TextEncoder().encode(JSON.stringify(value, replacer, indent));

/** Arrow's file format cannot hold a dictionary that changes from batch to batch, which its stream format can. */
export function arrowFile(table: ArrowTable): [extension: string, bytes: Uint8Array] {
  const hasDictionary = (type: DataType): boolean =>
    DataType.isDictionary(type) || (type.children ?? []).some((child) => hasDictionary(child.type));
  const isStream = table.batches.length > 1 && table.schema.fields.some(({ type }) => hasDictionary(type));
  return isStream ? ['arrows', tableToIPC(table, 'stream')] : ['arrow', tableToIPC(table, 'file')];
}

const vectorOf = (values: ArrayBufferView): Vector =>
  makeVector(values instanceof Uint8ClampedArray ? new Uint8Array(values) : (values as Float64Array));

/** Undefined for a table with GeoJSON in it, which Arrow would make text of. */
function asArrow(value: unknown, table: Table): ArrowTable | undefined {
  if (isArrowTable(value)) return value;
  if (
    isRecord(value) &&
    table.names.length > 0 &&
    table.names.every((name) => ArrayBuffer.isView(value[name]))
  )
    return new ArrowTable(mapValues(value as Record<string, ArrayBufferView>, vectorOf));
  const holdsGeoJson = (name: string): boolean => {
    const column = table.column(name, 'saveArchive');
    for (let row = 0; column.type === 'other' && row < table.length; row++)
      if (column.at(row) !== null) return isGeoJson(column.at(row));
    return false;
  };
  return isGeoJson(value) || table.names.some(holdsGeoJson) ? undefined : toArrow(table);
}

/** A value that JSON cannot hold is written as an object with one key, its tag, which starts with `$`. */
function tagged(value: unknown, put: Put): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : { $number: String(value) };
  if (typeof value === 'bigint') return { $bigint: String(value) };
  if (value instanceof Date) return { $date: tagged(value.getTime(), put) };
  if (ArrayBuffer.isView(value)) {
    const name = put(...arrowFile(new ArrowTable({ values: vectorOf(value) })));
    return value instanceof Uint8ClampedArray ? { $pixels: name } : { $array: name };
  }
  if (Array.isArray(value) || isVector(value)) return Array.from(value, (each) => tagged(each, put));
  if (!isRecord(value)) return value;
  const members = mapValues(value, (each) => tagged(each, put));
  return Object.keys(value).some((key) => key.startsWith('$')) ? { $object: members } : members;
}

function treeOf(value: unknown, put: Put, path: OptionPath): unknown {
  if (isSavedSlices(value)) return tagged(value, put);
  const input = checkInput(value);
  if (isSource(value))
    path.fail('is a data source, whose rows are elsewhere. Load some with filter(), and save those.');
  if (Array.isArray(input)) return (value as unknown[]).map((item, i) => treeOf(item, put, path.at(i)));
  const given = value as Record<string, unknown>;
  const parts = (tables: Record<string, unknown>): object =>
    mapValues(tables, (table, name) => table && treeOf(table, put, path.at(name)));
  switch (input.kind) {
    case 'fields':
      return path.fail('is a running model. Save what its read() gives.');
    case 'mesh':
      return { ...parts({ vertices: given.vertices, triangles: given.triangles }), about: aboutOf(value) };
    case 'graph':
      return parts({ nodes: given.nodes, edges: given.edges ?? given.links });
    case 'table': {
      const table = asArrow(value, input);
      return table ? { $table: put(...arrowFile(table)) } : tagged(value, put);
    }
    case 'image':
      // The members of an ImageData are not its own.
      return tagged(
        { ...given, kind: 'image', width: input.width, height: input.height, data: input.data },
        put,
      );
    default:
      return tagged(value, put);
  }
}

/** Returns the name of the file that stands for the whole. */
export function pack(value: unknown, put: Put, path: OptionPath): string {
  const tree = treeOf(value, put, path);
  return isRecord(tree) && typeof tree.$table === 'string' ? tree.$table : put('json', jsonBytes(tree));
}

/** Turns the JSON that `pack` wrote into its input. */
export async function unpack(tree: unknown, get: (name: string) => Promise<Uint8Array>): Promise<unknown> {
  const jobs: (() => Promise<void>)[] = [];
  const root = { tree };
  const tableIn = async (name: unknown): Promise<ArrowTable> => readArrow(await get(String(name)), {});
  const arrayIn = async (name: unknown): Promise<Uint8Array> =>
    (await tableIn(name)).getChildAt(0)?.toArray();
  const tags: Record<string, (content: unknown) => unknown> = {
    $number: Number,
    $bigint: (digits) => BigInt(digits as string),
    $date: (time) => new Date(typeof time === 'number' ? time : NaN),
    $table: tableIn,
    $array: arrayIn,
    $pixels: async (name) => new Uint8ClampedArray(await arrayIn(name)),
    $object(members) {
      visit(members as Record<string, unknown>);
      return members;
    },
  };
  // GeoJSON has millions of nodes, so the walk is synchronous and in place. It queues the tagged values, which may be files.
  function visit(parent: Record<string, unknown>): void {
    for (const [key, value] of Object.entries(parent)) {
      if (typeof value !== 'object' || value === null) continue;
      const tag = Array.isArray(value)
        ? undefined
        : Object.keys(value).find((name) => Object.hasOwn(tags, name));
      if (tag) jobs.push(async () => void (parent[key] = await tags[tag](Reflect.get(value, tag))));
      else visit(value as Record<string, unknown>);
    }
  }
  visit(root);
  for (const job of jobs) await job();
  return root.tree;
}

// Tells what kind of input a value is, and checks it.
import { isVector } from './table/arrow-column.js';
import type { Category } from './table/categories.js';
import { isGeoJson } from './table/geojson.js';
import { LiveTable } from './table/live/live-table.js';
import { isArrowTable, Table, toTable } from './table/table.js';
import { idOf, isArrayLike, isRecord, mapValues } from './util.js';
import { isWindowed } from './about.js';
import { DataSource } from './data-source.js';
import { DeviceFields } from './device-fields.js';
import { flattened, isMatrix } from './matrix.js';
import { integer, number, range, type Range } from './options/types.js';
import { OptionPath } from './options/schema.js';
import { withoutProxy } from './proxies.js';
import { MAX_SIDE } from './view.js';

export interface Frame {
  width: number;
  height: number;
  xRange: Range;
  yRange: Range;
}

interface HostPixels extends Frame {
  key: string;
  data: ArrayLike<number | null>;
  /** Whether each range was given as times. */
  time: { x: boolean; y: boolean };
}

export interface HostGrid extends HostPixels {
  kind: 'grid';
  depth: number;
  categories?: Category[];
  noData?: number;
  x?: ArrayLike<unknown>;
  y?: ArrayLike<unknown>;
}

export interface HostGrids {
  kind: 'grids';
  key: string;
  grids: Record<string, HostGrid>;
}

export interface HostMesh {
  kind: 'mesh';
  key: string;
  vertices: Table;
  triangles: Table;
}

export interface HostGraph {
  kind: 'graph';
  key: string;
  nodes?: Table;
  edges: Table;
}

export interface HostImage extends HostPixels {
  kind: 'image';
}

export type CheckedInput = Table | DeviceFields | HostMesh | HostGraph | HostGrid | HostImage | HostGrids;

export const INPUT_NAMES = {
  table: 'a table',
  mesh: 'a mesh ({ vertices, triangles })',
  graph: 'a graph ({ nodes, edges })',
  grid: 'a grid',
  grids: 'named grids',
  image: 'an image',
  fields: "a model's fields, which only <pf-contours> and <pf-vectors> take before they are read()",
};

/** The rows that tables, histograms and selections take from an input. For a graph, they are its nodes. */
export function rowsIn(input: unknown): Table | undefined {
  const [first] = input === undefined ? [] : [checkInput(input)].flat();
  return first?.kind === 'graph' ? first.nodes : first?.kind === 'table' ? first : undefined;
}

/** Whether it has to be asked for what a view shows. */
export const isSource = (input: unknown): boolean =>
  input instanceof DataSource || isWindowed(input) || (input instanceof Table && input.source !== undefined);

/** An input, and its parts that steps can read by themselves. */
export const withParts = (input: CheckedInput): CheckedInput[] =>
  input.kind === 'graph' ? [input, input.edges, ...(input.nodes ? [input.nodes] : [])] : [input];

/** The objects from which everything that a backend holds of an input was derived. */
export function sourcesOf(input: CheckedInput): object[] {
  if (input.kind === 'table') return input.opened();
  if (input.kind === 'fields') return [];
  if (input.kind === 'mesh') return [input.vertices, input.triangles].flatMap(sourcesOf);
  if (input.kind === 'graph') return withParts(input).slice(1).flatMap(sourcesOf);
  return input.kind === 'grids' ? Object.values(input.grids).flatMap(sourcesOf) : [input.data];
}

const isTabular = (part: unknown): boolean =>
  (isRecord(part) && !isVector(part)) || (Array.isArray(part) && (part.length === 0 || isRecord(part[0])));

/** A table may well have number columns with these two names. */
function isMesh(value: unknown): value is { vertices: unknown; triangles: unknown } {
  return isRecord(value) && 'triangles' in value && isTabular(value.vertices);
}

/** Files written for D3 call the edges `links`. With any other column beside them, it is a table. */
function graphIn(value: unknown): HostGraph | undefined {
  if (isArrowTable(value) || isGeoJson(value) || !isRecord(value)) return undefined;
  const name = 'edges' in value ? 'edges' : 'links';
  const { nodes: givenNodes, [name]: givenEdges, ...others } = value;
  const hasColumns = Object.values(others).some((each) => isArrayLike(each) || isVector(each));
  const holdsGeometries = Array.isArray(givenEdges) && isGeoJson(givenEdges[0]);
  if (!isTabular(givenEdges) || hasColumns || holdsGeometries) return undefined;
  const [nodes, edges] = [givenNodes ? tableIn(givenNodes) : undefined, tableIn(givenEdges)];
  return { kind: 'graph', key: JSON.stringify([nodes?.key, edges.key]), nodes, edges };
}

const tableIn = (part: unknown): Table =>
  part instanceof Table ? part : part instanceof LiveTable ? part.snapshot : toTable(part);

const isImageData = (value: unknown): boolean =>
  typeof ImageData !== 'undefined' && value instanceof ImageData;

/** Looks beyond `kind`, which may just as well be a column of a row. */
function isPixels(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value)) return false;
  if (value.kind === 'grids') return isRecord(value.grids);
  return isImageData(value) || ((value.kind === 'grid' || value.kind === 'image') && 'data' in value);
}

/** An array is a list of inputs unless it holds rows. */
function isList(value: unknown): value is unknown[] {
  if (!Array.isArray(value)) return false;
  const [first] = value;
  const holdsTypedColumns =
    isRecord(first) && Object.values(first).length > 0 && Object.values(first).every(ArrayBuffer.isView);
  return (
    isPixels(first) ||
    isMatrix(first) ||
    isMesh(first) ||
    (isRecord(first) && first.type === 'FeatureCollection') ||
    isArrowTable(first) ||
    first instanceof Table ||
    holdsTypedColumns ||
    (Array.isArray(first) && isRecord(first[0]))
  );
}

export function checkInput(given: unknown): CheckedInput | CheckedInput[] {
  const input = withoutProxy(given);
  if (Array.isArray(input) && input.slice(0, 100).some((item) => item instanceof DataSource))
    new OptionPath('invalid-input', 'input').fail('a data source cannot be part of a list. Run each alone.');
  return isList(input) ? input.map(checkOne) : checkOne(input);
}

function checkOne(input: unknown): CheckedInput {
  if (input instanceof Table || input instanceof DeviceFields) return input;
  if (input instanceof LiveTable) return input.snapshot;
  if (input instanceof DataSource) return input.table;
  if (isMatrix(input)) return checkGrid(input);
  if (isMesh(input)) {
    const [vertices, triangles] = [input.vertices, input.triangles].map(toTable);
    return { kind: 'mesh', key: JSON.stringify([vertices.key, triangles.key]), vertices, triangles };
  }
  if (!isPixels(input)) return graphIn(input) ?? toTable(input);
  if (input.kind === 'grids') {
    const grids = mapValues(input.grids as Record<string, unknown>, checkGrid);
    if (Object.keys(grids).length === 0)
      new OptionPath('invalid-input', 'grids').fail('must hold at least one grid.');
    return { kind: 'grids', key: JSON.stringify(mapValues(grids, ({ key }) => key)), grids };
  }
  if (input.kind === 'grid') return checkGrid(input);
  return { kind: 'image', ...checkPixels(input, 4, new OptionPath('invalid-input', 'image')) };
}

/** A 2D array stands for a grid, or for its `data`, `width` and `height`. */
function withFlatData(grid: unknown, path: OptionPath): unknown {
  if (isMatrix(grid)) return flattened(grid, path);
  if (!isRecord(grid) || !isMatrix(grid.data)) return grid;
  const flat = flattened(grid.data, path.at('data'));
  for (const side of ['width', 'height'] as const)
    if ((grid[side] ?? flat[side]) !== flat[side])
      path.at(side).expected(`${flat[side]}, as in data`, grid[side]);
  return { ...grid, ...flat };
}

function checkGrid(given: unknown): HostGrid {
  const path = new OptionPath('invalid-input', 'grid');
  const input = withFlatData(given, path);
  if (!isRecord(input)) return path.expected('an object', input);
  const depth = integer(1).check(input.depth ?? 1, path.at('depth'));
  const { categories } = input;
  if (categories !== undefined && !(Array.isArray(categories) && depth % categories.length === 0)) {
    return path.at('categories').expected(`an array that names the ${depth} layers`, categories);
  }
  const noData =
    input.noData === undefined || Number.isNaN(input.noData)
      ? undefined
      : number().check(
          typeof input.noData === 'bigint' ? Number(input.noData) : input.noData,
          path.at('noData'),
        );
  const pixels = checkPixels(input, depth, path);
  const [x, y] = ['x', 'y'].map((axis) => {
    const values = input[axis];
    return values === undefined || isArrayLike(values) ? values : path.at(axis).expected('an array', values);
  });
  const key = JSON.stringify([pixels.key, categories, noData, x && idOf(x), y && idOf(y)]);
  return { kind: 'grid', ...pixels, depth, categories, noData, x, y, key };
}

function checkPixels(input: Record<string, unknown>, perPixel: number, path: OptionPath): HostPixels {
  const width = integer(1, MAX_SIDE).check(input.width, path.at('width'));
  const height = integer(1, MAX_SIDE).check(input.height, path.at('height'));
  const xRange = range.check(input.xRange ?? [0, width], path.at('xRange'));
  const yRange = range.check(input.yRange ?? [0, height], path.at('yRange'));
  const { data } = input;
  if (!isArrayLike(data)) return path.at('data').expected('an array', data);
  const length = width * height * perPixel;
  if (data.length !== length) {
    path
      .at('data')
      .fail(`must hold ${width} × ${height} × ${perPixel} = ${length} values, not ${data.length}.`);
  }
  const key = JSON.stringify([idOf(data), width, height, perPixel, xRange, yRange]);
  const isTime = (given: unknown): boolean =>
    isArrayLike(given) && (given[0] instanceof Date || typeof given[0] === 'string');
  const time = { x: isTime(input.xRange), y: isTime(input.yRange) };
  return { key, width, height, xRange, yRange, time, data: data as ArrayLike<number | null> };
}

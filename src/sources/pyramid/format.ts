// The folder that `pixelfold pyramid` writes. docs/pyramid-format.md specifies it, and every version must keep opening.
import type { Grouping } from '../../core/grouping.js';
import type { LatticeAxis } from '../../core/lattice.js';
import type { Range } from '../../core/options/types.js';
import type { ColumnType, Meaning } from '../../core/table/column.js';
import { isRecord } from '../../core/util.js';
import { crc32 } from '../../io/crc32.js';
import { FileError } from '../../io/file-error.js';

export const MANIFEST = 'pyramid.json';
export const FORMAT = 'pixelfold-pyramid';
export const VERSION = 1;

/** A tile is 2⁷ cells a side. The root tile covers cells 0 to 3 of level 0, so its own cells are of level 5. */
export const TILE_BITS = 7;
export const TILE = 2 ** TILE_BITS;
export const ROOT_LEVEL = TILE_BITS - 2;

/** Some bytes of a file in the folder. */
export type Block = [path: string, offset: number, length: number, crc: number];

/** Rows by their positions in curve order. The end is not included. */
export type Span = [start: number, end: number];

export interface PyramidAxis extends LatticeAxis {
  column: string;
}

export interface PyramidColumn {
  name: string;
  type: ColumnType;
  meaning: Meaning;
  missing: number;
  /** Of its finite values, if it has any. */
  bounds?: { min: number; max: number; minPositive?: number; integers: boolean };
}

export type Group = { column: string } & Grouping;

/** What the cells of a level hold. One serves every reduction that has this state. */
export interface Aggregate {
  state: 'count' | 'sums' | 'moments' | 'first' | 'last' | 'min' | 'max';
  /** What is added up or ranked. Rows where it is missing are left out. */
  column?: string;
  /** For a selector: how many rows a cell keeps, and a column whose value it keeps with each. */
  n?: number;
  lookup?: string;
  by?: Group;
}

/** One Parquet file. */
export interface Part {
  path: string;
  rows: number;
  index: Block;
}

/** What a part's footer says, in fewer bytes and with checksums. A row group has a chunk for each leaf of the schema. */
export interface PartIndex {
  codec: 'SNAPPY' | 'ZSTD' | 'UNCOMPRESSED';
  groups: { rows: number; chunks: [offset: number, length: number, crc: number, values: number][] }[];
}

/** A tile of the quadtree. */
export interface TileNode {
  rows: Span;
  /** The least and the greatest value among its rows. */
  x: Range;
  y: Range;
  /** For each aggregate, its entries in this tile, if those are stored. */
  entries?: (Block | null)[];
  /** Lower left, lower right, upper left, upper right. `page` holds them in its place. */
  children?: Children;
  page?: Block;
}

export type Children = (TileNode | null)[];

export interface Manifest {
  format: typeof FORMAT;
  version: number;
  /** The names of its files start with this. */
  id: string;
  /** Stands for the input and the options. */
  job: string;
  rows: number;
  /** The column of the Parquet files that holds each row's number in the input. */
  rowColumn: string;
  x: PyramidAxis;
  y: PyramidAxis;
  columns: PyramidColumn[];
  aggregates: Aggregate[];
  labels: { by: Group; list: Block }[];
  /** A Parquet file with the parts' columns and no rows, in Base64. */
  schema: string;
  parts: Part[];
  /** A page whose only tile is the root, or null if no row has a place. */
  tree: Block;
}

export const isSameGroup = (a?: Group, b?: Group): boolean => {
  const textOf = (by?: Group): string =>
    JSON.stringify(
      by && [by.column, by.modulo, by.offset || 0, by.bins?.lower, by.bins?.upper, by.bins?.count],
    );
  return textOf(a) === textOf(b);
};

const checksumOf = (json: object): number => crc32(new TextEncoder().encode(JSON.stringify(json)));

export const writeManifest = (manifest: Manifest): string =>
  `${JSON.stringify({ ...manifest, checksum: checksumOf(manifest) })}\n`;

export function parseManifest(bytes: Uint8Array): Manifest {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new FileError('bad-file', 'it is no JSON, so it is damaged or no manifest of a pyramid.');
  }
  if (!isRecord(json) || json.format !== FORMAT)
    throw new FileError(
      'bad-file',
      'it is no manifest of a pyramid. The command pixelfold pyramid writes one.',
    );
  if (Number(json.version) > VERSION)
    throw new FileError(
      'bad-file',
      `it is of version ${Number(json.version)}, which needs a newer Pixelfold.`,
    );
  const { checksum, ...manifest } = json;
  if (checksum !== checksumOf(manifest))
    throw new FileError('bad-file', 'it is damaged or has been edited: its checksum differs.');
  return manifest as unknown as Manifest;
}

// Version 3 of the PMTiles format: a header, a root directory, metadata, leaf directories, and the tiles.
import { joinBytes } from '../../core/util.js';
import type { TileJson } from '../description.js';
import { compress } from '../../io/compression/compress.js';
import { unlessAbsent, type FileSystem } from './folder.js';
import { TILE_PATH } from './store.js';

const HEADER_BYTES = 127;
/** A reader finds the header and the root directory with one request of this size. */
const FIRST_READ = 16_384;
/** The format's codes for compressions, and for a tile type. */
const NONE = 1;
const GZIP = 2;
const PNG = 2;

/** A `run` of 0 points at a leaf directory. */
interface Entry {
  id: number;
  offset: number;
  length: number;
  run: number;
}

/** Tiles are numbered level by level, and within one along a Hilbert curve. */
function idOf(zoom: number, x: number, y: number): number {
  let id = (4 ** zoom - 1) / 3;
  for (let half = 2 ** (zoom - 1); half >= 1; half /= 2) {
    const isRight = x >= half;
    const isLow = y >= half;
    id += half * half * (isRight ? 3 - Number(isLow) : Number(isLow));
    x %= half;
    y %= half;
    if (!isLow) [x, y] = isRight ? [half - 1 - y, half - 1 - x] : [y, x];
  }
  return id;
}

function directoryOf(entries: Entry[]): Promise<Uint8Array> {
  const bytes: number[] = [];
  const write = (value: number): void => {
    for (; value >= 128; value = Math.floor(value / 128)) bytes.push(128 + (value % 128));
    bytes.push(value);
  };
  write(entries.length);
  entries.forEach(({ id }, i) => write(id - (entries[i - 1]?.id ?? 0)));
  for (const field of ['run', 'length'] as const) for (const entry of entries) write(entry[field]);
  // An offset of 0 means that an entry follows right after the one before it, as all of ours do.
  entries.forEach(({ offset }, i) => write(i > 0 ? 0 : offset + 1));
  return compress(Uint8Array.from(bytes), 'gzip');
}

async function directoriesOf(entries: Entry[]): Promise<{ root: Uint8Array; leaves: Uint8Array }> {
  let root = await directoryOf(entries);
  let leaves: Uint8Array[] = [];
  for (let size = 4096; root.length > FIRST_READ - HEADER_BYTES; size *= 2) {
    const pointers: Entry[] = [];
    leaves = [];
    for (let first = 0, offset = 0; first < entries.length; first += size) {
      const leaf = await directoryOf(entries.slice(first, first + size));
      pointers.push({ id: entries[first].id, offset, length: leaf.length, run: 0 });
      leaves.push(leaf);
      offset += leaf.length;
    }
    root = await directoryOf(pointers);
  }
  return { root, leaves: joinBytes(leaves) };
}

/** `sections` are the lengths of all that follows it, in order. */
function headerOf(
  sections: number[],
  tiles: number,
  { minzoom, maxzoom, bounds, center }: TileJson,
): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set([...new TextEncoder().encode('PMTiles'), 3]);
  let offset = HEADER_BYTES;
  const fields: number[] = [];
  for (const length of sections) {
    fields.push(offset, length);
    offset += length;
  }
  // The numbers of addressed tiles, of entries and of distinct contents.
  fields.push(tiles, tiles, tiles);
  fields.forEach((value, i) => view.setBigUint64(8 + 8 * i, BigInt(value), true));
  bytes.set([1, GZIP, NONE, PNG, minzoom, maxzoom], 96);
  bytes[118] = center[2];
  [...bounds, center[0], center[1]].forEach((degrees, i) =>
    view.setInt32(102 + 4 * i + Number(i > 3), Math.round(degrees * 1e7), true),
  );
  return bytes;
}

/** Packs the tiles in a folder. The archive appears whole or not at all. */
export async function packArchive(
  fs: FileSystem,
  folder: string,
  paths: string[],
  target: string,
  about: TileJson,
  job: string,
): Promise<void> {
  const tiles = paths
    .flatMap((path) => {
      const [, zoom, x, y] = TILE_PATH.exec(path)?.map(Number) ?? [];
      return zoom === undefined ? [] : { path: `${folder}/${path}`, id: idOf(zoom, x, y) };
    })
    .sort((a, b) => a.id - b.id);
  const entries: Entry[] = [];
  let size = 0;
  for (const { path, id } of tiles) {
    const { size: length } = await fs.stat(path);
    entries.push({ id, offset: size, length, run: 1 });
    size += length;
  }
  const { root, leaves } = await directoriesOf(entries);
  const described = {
    name: about.name,
    attribution: about.attribution,
    type: 'overlay',
    format: 'png',
    pixelfold: job,
  };
  const sections = [
    root,
    await compress(new TextEncoder().encode(JSON.stringify(described)), 'gzip'),
    leaves,
  ];
  const draft = `${folder}/archive.draft`;
  const file = await fs.open(draft, 'w');
  try {
    await file.writeFile(
      joinBytes([
        headerOf([...sections.map(({ length }) => length), size], tiles.length, about),
        ...sections,
      ]),
    );
    for (const { path } of tiles) await file.writeFile(await fs.readFile(path));
    await file.sync();
  } finally {
    await file.close();
  }
  await fs.rename(draft, target);
}

/** Undefined if there is no file. The job that made it is '' if it is none of ours. */
export async function aboutArchive(
  fs: FileSystem,
  path: string,
): Promise<{ job: string; tiles: number } | undefined> {
  const file = await fs.open(path).catch(unlessAbsent);
  if (!file) return undefined;
  const read = async (position: number, length: number): Promise<Uint8Array<ArrayBuffer>> =>
    (await file.read(new Uint8Array(Math.min(length, 2 ** 20)), { position })).buffer;
  try {
    const header = new DataView((await read(0, HEADER_BYTES)).buffer);
    const metadata = await read(Number(header.getBigUint64(24, true)), Number(header.getBigUint64(32, true)));
    const json = await new Response(
      new Blob([metadata]).stream().pipeThrough(new DecompressionStream('gzip')),
    ).json();
    return { job: String(json.pixelfold ?? ''), tiles: Number(header.getBigUint64(72, true)) };
  } catch {
    return { job: '', tiles: 0 };
  } finally {
    await file.close();
  }
}

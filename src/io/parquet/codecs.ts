// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- Ambient modules cannot be imported.
/// <reference path="./hyparquet-compressors.d.ts" />
import type { CompressionCodec, FileMetaData } from 'hyparquet';
import { decompressBrotli } from 'hyparquet-compressors/src/brotli.js';
import { gunzip } from 'hyparquet-compressors/src/gzip.js';
import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';
import { decompressSnappy } from '../compression/snappy.js';
import { decompressZstd } from '../compression/zstd.js';
import { QUICKER_CODECS, type Codec } from './quicker-codecs.js';

export const CODECS: Partial<Record<CompressionCodec, Codec>> = {
  UNCOMPRESSED: (input) => input,
  SNAPPY: (input, _, room) => decompressSnappy(input, room()),
  GZIP: (input, length) => gunzip(input, new Uint8Array(length)),
  BROTLI: decompressBrotli,
  ZSTD: decompressZstd,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

/** Fewer rows are decoded sooner than another codec loads. */
const MIN_ROWS = 2 ** 16;

/** One that fails to load, as WebAssembly does under a limit on address space, leaves the usual one in place. */
export async function loadQuickerCodecs({
  num_rows: rows,
  row_groups: [group],
}: FileMetaData): Promise<void> {
  for (const { meta_data: meta } of rows >= MIN_ROWS ? group.columns : []) {
    const load = meta && QUICKER_CODECS[meta.codec];
    if (!load) continue;
    delete QUICKER_CODECS[meta.codec];
    CODECS[meta.codec] = await load().catch(() => CODECS[meta.codec]);
  }
}

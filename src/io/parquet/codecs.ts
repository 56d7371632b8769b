// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- Ambient modules cannot be imported.
/// <reference path="./hyparquet-compressors.d.ts" />
import { snappyUncompress, type CompressionCodec } from 'hyparquet';
import { decompressBrotli } from 'hyparquet-compressors/src/brotli.js';
import { gunzip } from 'hyparquet-compressors/src/gzip.js';
import { decompressLz4, decompressLz4Raw } from 'hyparquet-compressors/src/lz4.js';
import { decompressZstd } from '../compression/zstd.js';

type Codec = (input: Uint8Array, length: number) => Uint8Array;

export const CODECS: Partial<Record<CompressionCodec, Codec>> = {
  UNCOMPRESSED: (input) => input,
  // Not the one in hyparquet-compressors, which is WebAssembly and so needs 'wasm-unsafe-eval'.
  SNAPPY: (input, length) => {
    const output = new Uint8Array(length);
    snappyUncompress(input, output);
    return output;
  },
  GZIP: (input, length) => gunzip(input, new Uint8Array(length)),
  BROTLI: decompressBrotli,
  ZSTD: decompressZstd,
  LZ4: decompressLz4,
  LZ4_RAW: decompressLz4Raw,
};

// Decompressors for Parquet that are several times as quick as those in JavaScript, but that a page may not have.
import zlib from 'node:zlib';
import { QUICKER_CODECS, type Codec } from '../../io/parquet/quicker-codecs.js';

const native =
  (
    decompress: (input: Uint8Array, options: { maxOutputLength: number; chunkSize: number }) => Uint8Array,
  ): Codec =>
  (input, length) =>
    decompress(input, { maxOutputLength: length, chunkSize: Math.max(length, 64) });

async function zstd(): Promise<Codec> {
  const { ZSTDDecoder } = await import('zstddec');
  const decoder = new ZSTDDecoder();
  await decoder.init();
  return (input, length) => decoder.decode(input, length);
}

export function offerCodecs(): void {
  QUICKER_CODECS.GZIP = async () => native(zlib.gunzipSync);
  QUICKER_CODECS.BROTLI = async () => native(zlib.brotliDecompressSync);
  QUICKER_CODECS.ZSTD = zstd;
}

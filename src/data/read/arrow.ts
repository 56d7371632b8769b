import {
  compressionRegistry,
  CompressionType,
  RecordBatchReader,
  Table,
  type RecordBatch,
} from 'apache-arrow';
import { decompress as decompressZstd } from 'fzstd';
import { decompressLz4Frame } from './lz4-frame.js';
import { breathe, type TaskOptions } from './source.js';

const FILE_MAGIC = 'ARROW1';

export async function readArrow(bytes: Uint8Array, options: TaskOptions): Promise<Table> {
  const text = (part: Uint8Array): string => String.fromCharCode(...part);
  if (
    text(bytes.subarray(0, 6)) === FILE_MAGIC &&
    (bytes.length < 18 || text(bytes.subarray(-6)) !== FILE_MAGIC)
  ) {
    throw new Error('the Arrow file has no footer, so it was probably cut short.');
  }
  offerCodec(CompressionType.LZ4_FRAME, decompressLz4Frame);
  offerCodec(CompressionType.ZSTD, (part) => decompressZstd(part));

  const reader = RecordBatchReader.from(bytes).open();
  if (!reader.schema) throw new Error('it holds no Arrow schema.');
  const { schema } = reader;
  const batches: RecordBatch[] = [];
  let loaded = 0;
  let reported = 0;
  for (const batch of reader) {
    batches.push(batch);
    loaded = Math.min(loaded + batch.data.byteLength, bytes.length);
    if (loaded - reported > 2 ** 22) await breathe(options, (reported = loaded), bytes.length);
  }
  await breathe(options, bytes.length, bytes.length);
  return new Table(schema, batches);
}

/** The registry is shared with the rest of the page, whose own codecs come first. */
function offerCodec(type: CompressionType, decode: (bytes: Uint8Array) => Uint8Array): void {
  // Arrow views the result as 64-bit values, so it must start its own buffer.
  const aligned = (bytes: Uint8Array): Uint8Array => (bytes.byteOffset % 8 ? bytes.slice() : bytes);
  if (!compressionRegistry.get(type))
    compressionRegistry.set(type, { decode: (bytes) => aligned(decode(bytes)) });
}

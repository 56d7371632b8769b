import {
  compressionRegistry,
  CompressionType,
  RecordBatchReader,
  Table,
  type Data,
  type RecordBatch,
} from 'apache-arrow';
import type { TaskOptions } from '../../core/task.js';
import { checkBuffers } from './buffers.js';
import { asStructs, fromStructs } from './layouts.js';
import { checkMessages } from './messages.js';
import { usableSchema } from './schema.js';
import { unlessDamaged } from '../file-error.js';
import { checkLimit } from '../limits.js';
import { decompressLz4Frame } from '../compression/lz4-frame.js';
import { reportAndPause } from '../source.js';
import { decompressZstd } from '../compression/zstd.js';

export async function readArrow(bytes: Uint8Array, options: TaskOptions): Promise<Table> {
  offerCodec(CompressionType.LZ4_FRAME, decompressLz4Frame);
  offerCodec(CompressionType.ZSTD, decompressZstd);

  const { reader, layouts } = unlessDamaged('Arrow', () => {
    checkMessages(bytes);
    const { stream = bytes, layouts } = asStructs(bytes) ?? {};
    return { reader: RecordBatchReader.from(stream).open(), layouts };
  });
  if (!reader.schema) throw new Error('it holds no Arrow schema.');
  const schema = usableSchema(reader.schema);
  const checked = new WeakSet<Data>();
  const nextBatch = (): RecordBatch | undefined => {
    const { done, value } = reader.next();
    if (done) return undefined;
    const check = (data: Data): void => checkBuffers(data, checked);
    const batch = layouts ? fromStructs(value, layouts, check, batches[0]) : value;
    check(batch.data);
    return batch;
  };
  const batches: RecordBatch[] = [];
  let loaded = 0;
  let reported = 0;
  for (let batch; (batch = unlessDamaged('Arrow', nextBatch));) {
    batches.push(batch);
    // Again, since the sizes that compressed buffers claim may be false.
    checkLimit('tableBytes', (loaded += batch.data.byteLength));
    if (loaded - reported > 2 ** 22)
      await reportAndPause(options, Math.min((reported = loaded), bytes.length), bytes.length);
  }
  await reportAndPause(options, bytes.length, bytes.length);
  return unlessDamaged('Arrow', () => new Table((layouts && batches[0]?.schema) ?? schema, batches));
}

/** The registry is shared with the rest of the page, whose own codecs come first. */
function offerCodec(type: CompressionType, decode: (bytes: Uint8Array) => Uint8Array): void {
  // Arrow views the result as 64-bit values, so it must start its own buffer.
  const aligned = (bytes: Uint8Array): Uint8Array => (bytes.byteOffset % 8 ? bytes.slice() : bytes);
  if (!compressionRegistry.get(type))
    compressionRegistry.set(type, { decode: (bytes) => aligned(decode(bytes)) });
}

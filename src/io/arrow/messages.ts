// Walks an Arrow file's messages without reading their bodies, to refuse one that is cut short or too large.
import { Message, type MessageHeader } from 'apache-arrow';
import { checkFooter, checkMessageHeader } from './flatbuffers.js';
import { cutShort } from '../file-error.js';
import { checkLimit } from '../limits.js';

const FILE_MAGIC = 'ARROW1';
export const CONTINUATION = -1;

type Batch = ReturnType<Message<MessageHeader.RecordBatch>['header']>;

interface Located {
  message: Message;
  header: Uint8Array;
  bodyStart: number;
}

const viewOf = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
const isFile = (bytes: Uint8Array): boolean => String.fromCharCode(...bytes.subarray(0, 6)) === FILE_MAGIC;

export const messagesIn = (bytes: Uint8Array): Generator<Located> =>
  (isFile(bytes) ? fileMessages : streamMessages)(bytes, viewOf(bytes));

/** The part of checked bytes that has the schema. */
export function schemaHeaderOf(bytes: Uint8Array): { header: Uint8Array; isFooter: boolean } | undefined {
  const end = bytes.length - 10;
  if (isFile(bytes))
    return { header: bytes.subarray(end - viewOf(bytes).getInt32(end, true), end), isFooter: true };
  const [first] = messagesIn(bytes);
  return first?.message.isSchema() ? { header: first.header, isFooter: false } : undefined;
}

export function checkMessages(bytes: Uint8Array): void {
  const view = viewOf(bytes);
  let rows = 0;
  let size = 0;
  for (const { message, bodyStart } of messagesIn(bytes)) {
    const batch = batchOf(message);
    if (!batch) continue;
    if (message.isRecordBatch()) rows += batch.length;
    checkLimit('rows', rows);
    size += expandedSize(batch, view, bodyStart, message.bodyLength);
    checkLimit('tableBytes', size);
  }
}

function batchOf(message: Message): Batch | undefined {
  if (message.isRecordBatch()) return message.header();
  return message.isDictionaryBatch() ? message.header().data : undefined;
}

function expandedSize(batch: Batch, view: DataView, bodyStart: number, bodyLength: number): number {
  const { length, nodes, buffers, variadicBufferCounts, compression } = batch;
  const isSound =
    length === (nodes[0]?.length ?? length) &&
    nodes.every(({ length, nullCount }) => length >= 0 && length < 2 ** 31 && nullCount <= length) &&
    buffers.every(
      ({ offset, length }) => length === 0 || (offset >= 0 && length > 0 && offset + length <= bodyLength),
    ) &&
    variadicBufferCounts.every((count) => count >= 0 && count <= buffers.length);
  if (!isSound) throw new Error('the sizes in a batch disagree');
  return buffers.reduce((sum, { offset, length }) => {
    // A compressed buffer starts with its full size.
    const full = compression && length > 0 ? Number(view.getBigInt64(bodyStart + offset, true)) : 0;
    checkLimit('fileBytes', full);
    return sum + Math.max(full, length);
  }, 0);
}

export function decodeMessage(header: Uint8Array): Message {
  checkMessageHeader(header);
  const message = Message.decode(header);
  if (message.isSchema() && message.bodyLength !== 0) throw new Error('the schema has a body');
  return message;
}

/** Undefined at the mark that ends a stream. */
function messageAt(bytes: Uint8Array, view: DataView, position: number): Located | undefined {
  const advance = (length: number): number => {
    if (length < 0) throw new Error('a message has a negative length');
    if (position + length > bytes.length) throw cutShort('the Arrow data ends inside a message');
    position += length;
    return position - length;
  };
  const first = view.getInt32(advance(4), true);
  const length = first === CONTINUATION ? view.getInt32(advance(4), true) : first;
  if (length === 0) return undefined;
  const header = bytes.subarray(advance(length), position);
  const message = decodeMessage(header);
  return { message, header, bodyStart: advance(message.bodyLength) };
}

/** The format lets a stream end without its mark. */
function* streamMessages(bytes: Uint8Array, view: DataView): Generator<Located> {
  for (let position = 0, next; position < bytes.length && (next = messageAt(bytes, view, position));) {
    yield next;
    position = next.bodyStart + next.message.bodyLength;
  }
}

function* fileMessages(bytes: Uint8Array, view: DataView): Generator<Located> {
  if (bytes.length < 18 || String.fromCharCode(...bytes.subarray(-6)) !== FILE_MAGIC)
    throw cutShort('the Arrow file has no footer');
  const end = bytes.length - 10;
  const start = end - view.getInt32(end, true);
  if (start < 8 || start > end) throw new Error('its footer has an impossible length');
  const { dictionaries, batches } = checkFooter(bytes.subarray(start, end));
  for (const [i, position] of [...dictionaries, ...batches].entries()) {
    const next = messageAt(bytes, view, position);
    // Arrow's reader would read a message of the other kind again and again.
    if (!next || !(i < dictionaries.length ? next.message.isDictionaryBatch() : next.message.isRecordBatch()))
      throw new Error('its footer points at the wrong message');
    yield next;
  }
}

// An Arrow file or stream, a batch at a time. The buffers of some columns are made into a small stream for the usual reader.
import { Message, Table, type MessageHeader, type Schema } from 'apache-arrow';
import { Footer } from 'apache-arrow/ipc/metadata/file';
import { BufferRegion, RecordBatch } from 'apache-arrow/ipc/metadata/message';
import { joinBytes } from '../../core/util.js';
import { checkFooter } from './flatbuffers.js';
import { framed, padding, skipColumn } from './framing.js';
import { CONTINUATION, decodeMessage } from './messages.js';
import { readArrow } from './arrow.js';
import { usableSchema } from './schema.js';
import { asDamage, cutShort, FileError, unlessDamaged } from '../file-error.js';
import type { RowGroupFile, RangeReader } from '../ranges.js';

interface Located {
  message: Message;
  start: number;
  bodyStart: number;
  end: number;
}

const int32At = (bytes: Uint8Array, at: number): number =>
  new DataView(bytes.buffer, bytes.byteOffset).getInt32(at, true);

/** Undefined at the mark that ends a stream. */
async function messageAt(
  file: RangeReader,
  start: number,
  signal?: AbortSignal,
): Promise<Located | undefined> {
  const prefix = await file.read(start, Math.min(start + 8, file.size), signal);
  const skip = int32At(prefix, 0) === CONTINUATION ? 8 : 4;
  const length = int32At(prefix, skip - 4);
  if (length === 0) return undefined;
  const header = await file.read(start + skip, start + skip + length, signal);
  const message = decodeMessage(header);
  const bodyStart = start + skip + length;
  if (!(message.bodyLength >= 0 && bodyStart + message.bodyLength <= file.size))
    throw cutShort('the Arrow data ends inside a message');
  return { message, start, bodyStart, end: bodyStart + message.bodyLength };
}

async function messagesOf(
  file: RangeReader,
  isFile: boolean,
  signal?: AbortSignal,
): Promise<{ schema: Schema; messages: Located[] }> {
  const messages: Located[] = [];
  if (!isFile) {
    for (let at = 0, next; at < file.size && (next = await messageAt(file, at, signal)); at = next.end)
      messages.push(next);
    const first = messages.shift()?.message;
    if (!first?.isSchema()) throw new Error('it holds no Arrow schema');
    return { schema: usableSchema(first.header()), messages };
  }
  const end = await file.read(Math.max(file.size - 10, 0), file.size, signal);
  if (String.fromCharCode(...end.subarray(4)) !== 'ARROW1') throw cutShort('the Arrow file has no footer');
  const footer = await file.read(file.size - 10 - int32At(end, 0), file.size - 10, signal);
  const { dictionaries, batches } = checkFooter(footer);
  for (const [i, start] of [...dictionaries, ...batches].entries()) {
    const next = await messageAt(file, start, signal);
    if (!next || next.message.isRecordBatch() === i < dictionaries.length)
      throw new Error('its footer points at the wrong message');
    messages.push(next);
  }
  return { schema: usableSchema(Footer.decode(footer).schema), messages };
}

/** A batch with only some columns, and where in the original's body their buffers are. */
function project(
  batch: RecordBatch,
  schema: Schema,
  names: string[],
): { message: Message; regions: BufferRegion[] } {
  const at = { node: 0, buffer: 0, variadic: 0 };
  const kept = schema.fields.flatMap(({ name, type }) => {
    const from = { ...at };
    skipColumn(type, at, batch.variadicBufferCounts);
    return names.includes(name) ? { from, to: { ...at } } : [];
  });
  const some = <T>(all: T[], list: keyof typeof at): T[] =>
    kept.flatMap(({ from, to }) => all.slice(from[list], to[list]));
  const regions = some(batch.buffers, 'buffer');
  let length = 0;
  const moved = regions.map((region) => {
    const start = length;
    length += region.length + padding(region.length).length;
    return new BufferRegion(start, region.length);
  });
  const header = new RecordBatch(
    batch.length,
    some(batch.nodes, 'node'),
    moved,
    batch.compression,
    some(batch.variadicBufferCounts, 'variadic'),
  );
  return { message: Message.from(header, length), regions };
}

export async function openArrow(
  file: RangeReader,
  isFile: boolean,
  signal?: AbortSignal,
): Promise<RowGroupFile> {
  const { schema, messages } = await messagesOf(file, isFile, signal).catch((error) =>
    Promise.reject(
      /Unrecognized type: "(RunEndEncoded|(Large)?ListView)"/.test(String(error))
        ? new FileError('bad-file', 'run-end encoding and list views cannot be read in parts. Use loadTable.')
        : asDamage('Arrow', error),
    ),
  );
  const batches = messages.filter(({ message }) => message.isRecordBatch());
  const dictionaries = messages.filter(({ message }) => message.isDictionaryBatch());
  const headerOf = <T extends MessageHeader>({ message }: Located): ReturnType<Message<T>['header']> =>
    (message as Message<T>).header();
  let held = new Map<Located, Promise<Uint8Array>>();

  /** For each dictionary of some columns: the last whole one before a batch, and what was added to it since. */
  const dictionariesFor = (batch: Located, own: Schema): Located[] =>
    [...own.dictionaries.keys()].flatMap((id) => {
      const all = dictionaries.filter(
        (each) =>
          headerOf<MessageHeader.DictionaryBatch>(each).id === id && (isFile || each.start < batch.start),
      );
      return all.slice(
        Math.max(
          all.findLastIndex((each) => !headerOf<MessageHeader.DictionaryBatch>(each).isDelta),
          0,
        ),
      );
    });

  return {
    empty: new Table(schema),
    lengths: batches.map((batch) => headerOf<MessageHeader.RecordBatch>(batch).length),
    rangesOf: () => [],
    async read(index, names, readSignal) {
      const batch = batches[index];
      const selected = schema.select(names);
      const { message, regions } = unlessDamaged('Arrow', () =>
        project(headerOf<MessageHeader.RecordBatch>(batch), schema, names),
      );
      // Dictionaries are read without the signal, since other runs may be waiting for the same ones.
      held = new Map(
        dictionariesFor(batch, selected).map((each) => [
          each,
          held.get(each) ?? file.read(each.start, each.end),
        ]),
      );
      const dictionaryBytes = Promise.all(held.values());
      dictionaryBytes.catch(() => held.clear());
      const buffers = await Promise.all(
        regions.map(({ offset, length }) =>
          file.read(batch.bodyStart + offset, batch.bodyStart + offset + length, readSignal),
        ),
      );
      const body = buffers.flatMap((bytes) => [bytes, padding(bytes.length)]);
      return readArrow(
        joinBytes([
          ...framed(Message.from(selected)),
          ...(await dictionaryBytes),
          ...framed(message),
          ...body,
        ]),
        { signal: readSignal },
      );
    },
  };
}

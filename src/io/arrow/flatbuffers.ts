// Arrow's reader loops over every list in a header for as long as the header says, so one bad byte can cost it
// billions of iterations. This checks first that each list fits. The slots are those of Schema.fbs, Message.fbs and File.fbs.
import { FileError } from '../file-error.js';
import { checkLimit } from '../limits.js';

const MAX_DEPTH = 64;
const OFFSET_BYTES = 4;
const BLOCK_BYTES = 24;
const HEADER = { schema: 1, dictionaryBatch: 2, recordBatch: 3 };

class FlatBuffer {
  readonly view: DataView;
  /** Tables may share their parts, so a few bytes could stand for endless visits. */
  #visitsLeft: number;

  constructor(bytes: Uint8Array) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.#visitsLeft = bytes.length;
  }

  follow(position: number): number {
    return position + this.view.getInt32(position, true);
  }

  /** Where a table's field is, if it is there. */
  field(table: number, slot: number): number | undefined {
    const vtable = table - this.view.getInt32(table, true);
    const entry = 4 + 2 * slot;
    const offset = entry < this.view.getInt16(vtable, true) ? this.view.getInt16(vtable + entry, true) : 0;
    return offset ? table + offset : undefined;
  }

  child(table: number, slot: number): number {
    const field = this.field(table, slot);
    if (field === undefined) throw new Error('a header lacks a part');
    return this.follow(field);
  }

  /** Where the items of a list are. */
  list(table: number, slot: number, itemBytes: number): number[] {
    if (this.field(table, slot) === undefined) return [];
    const start = this.child(table, slot) + 4;
    const length = this.view.getUint32(start - 4, true);
    if (start + length * itemBytes > this.view.byteLength || (this.#visitsLeft -= length) < 0)
      throw new Error('a list is longer than its header');
    return Array.from({ length }, (_, i) => start + i * itemBytes);
  }

  checkSchema(schema: number): void {
    const endianness = this.field(schema, 0);
    if (endianness !== undefined && this.view.getInt16(endianness, true) !== 0)
      throw new FileError(
        'bad-file',
        'it is big-endian Arrow, which is not supported. PyArrow can read it and save it anew.',
      );
    const fields = this.list(schema, 1, OFFSET_BYTES);
    checkLimit('columns', fields.length);
    for (const field of fields) this.#checkField(this.follow(field), 0);
    this.list(schema, 2, OFFSET_BYTES);
  }

  #checkField(field: number, depth: number): void {
    if (depth > MAX_DEPTH) throw new Error('its types are nested too deeply');
    const typeAt = this.field(field, 2);
    if (depth > 0 && typeAt !== undefined && Object.values(LAYOUTS).includes(this.view.getUint8(typeAt)))
      throw new FileError(
        'bad-file',
        'it has run-end encoding or a list view inside another type, which is not supported.',
      );
    for (const child of this.list(field, 5, OFFSET_BYTES)) this.#checkField(this.follow(child), depth + 1);
    this.list(field, 6, OFFSET_BYTES);
  }

  checkBatch(batch: number): void {
    this.list(batch, 1, 16);
    this.list(batch, 2, 16);
    this.list(batch, 4, 8);
  }
}

export function checkMessageHeader(bytes: Uint8Array): void {
  const buffer = new FlatBuffer(bytes);
  const message = buffer.follow(0);
  const typeAt = buffer.field(message, 1);
  const type = typeAt === undefined ? 0 : bytes[typeAt];
  const header = buffer.child(message, 2);
  if (type === HEADER.schema) buffer.checkSchema(header);
  else if (type === HEADER.dictionaryBatch) buffer.checkBatch(buffer.child(header, 1));
  else if (type === HEADER.recordBatch) buffer.checkBatch(header);
  else throw new Error('a message is of no known kind');
  buffer.list(message, 4, OFFSET_BYTES);
}

/** Where in the file the footer says that its messages are. */
export function checkFooter(bytes: Uint8Array): { dictionaries: number[]; batches: number[] } {
  const buffer = new FlatBuffer(bytes);
  const footer = buffer.follow(0);
  buffer.checkSchema(buffer.child(footer, 1));
  const [dictionaries, batches] = [2, 3].map((slot) =>
    buffer.list(footer, slot, BLOCK_BYTES).map((block) => Number(buffer.view.getBigInt64(block, true))),
  );
  if (new Set([...dictionaries, ...batches]).size < dictionaries.length + batches.length)
    throw new Error('its footer lists a message twice');
  return { dictionaries, batches };
}

/** From Schema.fbs. */
export const LAYOUTS = { runEnds: 22, listView: 25, largeListView: 26 };
const STRUCT = 13;

/** Rewrites the type of each column that has one of `LAYOUTS`, in a checked header. Gives the types that they had. */
export function markAsStructs(bytes: Uint8Array, isFooter: boolean): Map<number, number> {
  const buffer = new FlatBuffer(bytes);
  const schema = buffer.child(buffer.follow(0), isFooter ? 1 : 2);
  const found = new Map<number, number>();
  buffer.list(schema, 1, OFFSET_BYTES).forEach((field, column) => {
    const typeAt = buffer.field(buffer.follow(field), 2);
    if (typeAt === undefined || !Object.values(LAYOUTS).includes(bytes[typeAt])) return;
    found.set(column, bytes[typeAt]);
    bytes[typeAt] = STRUCT;
  });
  return found;
}

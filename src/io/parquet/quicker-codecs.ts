import type { CompressionCodec } from 'hyparquet';

/** Expands a page to `length` bytes. It may write to `room()`, which has that length. */
export type Codec = (input: Uint8Array, length: number, room: () => Uint8Array) => Uint8Array;

/** Where a host offers codecs of its own. Each is loaded when a large file first needs it. */
export const QUICKER_CODECS: Partial<Record<CompressionCodec, () => Promise<Codec>>> = {};

import { closeSync, constants, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { constants as zlib, gzipSync } from 'node:zlib';
import { crc32 } from '../../../io/crc32.js';
import type { Block } from '../../../sources/pyramid/format.js';
import type { Workspace } from './workspace.js';

/** By series: the number of its present file, and that file's size. */
export type BlockEnds = Record<string, { file: number; size: number }>;

/**
 * Appends compressed blocks to series of files. It writes at its own offsets, so that a build which goes on from a
 * checkpoint overwrites what came after that, with the same bytes.
 */
export class BlockWriter {
  readonly ends: BlockEnds;
  readonly #workspace: Workspace;
  readonly #fileSize: number;

  constructor(workspace: Workspace, fileSize: number, ends: BlockEnds = {}) {
    this.#workspace = workspace;
    this.#fileSize = fileSize;
    this.ends = ends;
  }

  /** Planes of bytes hold runs, but few longer repeats. Null if the block would not fit a file. */
  planes(series: string, parts: Uint8Array[]): Block | null {
    const bytes = gzipSync(Buffer.concat(parts), { strategy: zlib.Z_RLE, memLevel: 7, chunkSize: 2 ** 16 });
    return bytes.length <= this.#fileSize ? this.#append(series, bytes) : null;
  }

  json(series: string, value: unknown): Block {
    const text = JSON.stringify(value, (_, each) =>
      each === Infinity || each === -Infinity ? String(each) : each,
    );
    return this.#append(series, gzipSync(text));
  }

  #append(series: string, bytes: Uint8Array): Block {
    const end = (this.ends[series] ??= { file: 0, size: 0 });
    if (end.size > 0 && end.size + bytes.length > this.#fileSize)
      Object.assign(end, { file: end.file + 1, size: 0 });
    const path = `levels/${this.#workspace.id}-${series}-${end.file}.bin`;
    const file = openSync(join(this.#workspace.out, path), constants.O_WRONLY | constants.O_CREAT);
    try {
      for (let done = 0; done < bytes.length;)
        done += writeSync(file, bytes, done, bytes.length - done, end.size + done);
    } finally {
      closeSync(file);
    }
    const block: Block = [path, end.size, bytes.length, crc32(bytes)];
    end.size += bytes.length;
    return block;
  }
}

// The host's record of which chunks of which columns each workshop holds.
import type { Series } from '../../core/table/numbers.js';
import { idOf, remember } from '../../core/util.js';
import { itemsHeld, type ColumnName, type Cut } from '../orders.js';
import type { Link } from './link.js';

/** The positions of the items in a piece. */
interface Held {
  from: number;
  to: number;
}

/** A column, or all the columns of a live stream, as cut in one way. */
interface Resident extends ColumnName {
  itemBytes: number;
  pieces: Map<Link, Map<number, Held>>;
}

export class ResidentPieces {
  uploadedBytes = 0;
  /** By the number of a column or a stream, and then by how it is cut. */
  readonly #owners = new Map<number, Map<string, Resident>>();
  readonly #streams = new Set<number>();
  // A column that nobody can reach any more is freed without being asked.
  readonly #collector = new FinalizationRegistry((id: number) => this.#free(id));

  get size(): number {
    return this.#owners.size;
  }

  get hasStreams(): boolean {
    return this.#streams.size > 0;
  }

  get bytes(): number {
    let bytes = 0;
    for (const variants of this.#owners.values()) {
      for (const { itemBytes, pieces } of variants.values())
        for (const chunks of pieces.values())
          for (const { from, to } of chunks.values()) bytes += (to - from) * itemBytes;
    }
    return bytes;
  }

  /** Makes ready for `upload`, and drops the chunks that a live table's window has left behind. */
  open(column: Series, cut: Cut): Resident {
    const stride = column.length / cut.count;
    const stream = column.lineage?.start === cut.origin * stride ? column.lineage.stream : undefined;
    const owner = stream ?? column;
    const variants = remember(this.#owners, idOf(owner), () => {
      this.#collector.register(owner, idOf(owner), owner);
      return new Map<string, Resident>();
    });
    const itemBytes = stride * (column.wide ? 8 : 4);
    const variant = [itemBytes, stride, cut.size, cut.margin, stream ? 0 : cut.origin].join();
    const resident = remember(variants, variant, () => {
      const made = { key: `${idOf(owner)} ${variant}`, stride, itemBytes, pieces: new Map() };
      const seed = stream?.seed && this.#owners.get(idOf(stream.seed))?.get(variant);
      for (const [link, chunks] of seed?.pieces ?? []) {
        link.tell(['sharePieces', seed?.key as string, made.key]);
        made.pieces.set(link, new Map(chunks));
      }
      return made;
    });
    if (stream) {
      this.#streams.add(idOf(stream));
      for (const each of variants.values())
        dropBefore(each, each.itemBytes < itemBytes ? Infinity : cut.origin);
    }
    return resident;
  }

  /** Sends what a workshop lacks of one chunk. Returns the promise of its arrival, if anything was sent. */
  upload(resident: Resident, column: Series, cut: Cut, chunk: number, link: Link): Promise<void> | undefined {
    const { key, stride } = resident;
    const chunks = remember(resident.pieces, link, () => new Map<number, Held>());
    const [from, to] = itemsHeld(cut, chunk).map((item) => item + cut.origin);
    const held = chunks.get(chunk);
    const goesOn = held !== undefined && held.from <= from && from <= held.to;
    if (goesOn && to <= held.to) return undefined;

    const first = goesOn ? held.to : from;
    const slice = column.slice((first - cut.origin) * stride, (to - cut.origin) * stride);
    const values = link.channel.remote ? slice.slice() : slice;
    const transfer = link.channel.remote ? [values.buffer as ArrayBuffer] : [];
    this.uploadedBytes += values.byteLength;
    chunks.set(chunk, { from: goesOn ? held.from : from, to });
    return goesOn
      ? link.call(['extendPiece', key, chunk, values], { transfer })
      : link.call(['putPiece', key, chunk, { position: from, values }], { transfer });
  }

  release(column: object): void {
    this.#collector.unregister(column);
    this.#free(idOf(column));
  }

  clear(): void {
    for (const id of this.#owners.keys()) this.#free(id);
  }

  #free(id: number): void {
    for (const { key, pieces } of this.#owners.get(id)?.values() ?? [])
      for (const link of pieces.keys()) link.tell(['dropPieces', key]);
    this.#owners.delete(id);
    this.#streams.delete(id);
  }
}

function dropBefore({ key, pieces }: Resident, position: number): void {
  for (const [link, chunks] of pieces) {
    for (const [chunk, { to }] of chunks) {
      if (to > position) continue;
      chunks.delete(chunk);
      link.tell(['dropPieces', key, chunk]);
    }
  }
}

// A pyramid's rows, by their positions in curve order. Its own index stands in for the Parquet files' footers.
import { parquetMetadata, parquetSchema, type FileMetaData, type SchemaTree } from 'hyparquet';
import type { Column } from '../../core/table/column.js';
import { PlainColumn, tableOf } from '../../core/table/computed.js';
import { toTable, type Table } from '../../core/table/table.js';
import { countBelow } from '../../core/util.js';
import { elementsOf, leavesOf } from '../../io/parquet/footer.js';
import { readParquet } from '../../io/parquet/parquet.js';
import type { Block, Manifest, PartIndex, Span } from './format.js';
import { JoinedColumn } from './joined-column.js';
import { jsonItem, type Item, type Store } from './store.js';

/** No file gives a column this name. */
export const POSITION = '\0position';
/** This many values are fetched at once, and two such batches are in memory. */
const BATCH_VALUES = 2 ** 21;

type RowGroup = PartIndex['groups'][number] & { path: string; codec: PartIndex['codec']; start: number };

/** Some rows of a row group, counted from its first. */
interface Piece {
  group: RowGroup;
  from: number;
  to: number;
}

export class Rows {
  readonly #manifest: Manifest;
  readonly #store: Store;
  readonly #footer: FileMetaData;
  /** `first` is the index of a column's first chunk in a row group. */
  readonly #columns = new Map<string, { tree: SchemaTree; leaves: SchemaTree[]; first: number }>();
  /** Where each part starts, and where the last ends. */
  readonly #starts = [0];

  constructor(manifest: Manifest, store: Store) {
    this.#manifest = manifest;
    this.#store = store;
    const empty = Uint8Array.from(atob(manifest.schema), (letter) => letter.charCodeAt(0));
    this.#footer = parquetMetadata(empty.buffer, { geoparquet: false });
    let first = 0;
    for (const tree of parquetSchema(this.#footer).children) {
      const leaves = leavesOf(tree);
      this.#columns.set(tree.element.name, { tree, leaves, first });
      first += leaves.length;
    }
    for (const [i, { rows }] of manifest.parts.entries()) this.#starts.push(this.#starts[i] + rows);
  }

  /** Tables of some columns, in curve order. `spans` ascend. The next table is fetched while one is in use. */
  async *read(spans: Span[], names: string[], signal?: AbortSignal): AsyncGenerator<Table> {
    let previous: Promise<Table> | undefined;
    for await (const pieces of this.#batches(spans, BATCH_VALUES / names.length, signal)) {
      const ready = await previous;
      previous = this.#table(pieces, names, signal);
      previous.catch(() => {});
      if (ready) yield ready;
    }
    if (previous) yield await previous;
  }

  /** Whether a column of these rows is in the cache. */
  async holds(spans: Span[], name: string): Promise<boolean> {
    if (!this.#partsIn(spans).every((part) => this.#store.has([this.#manifest.parts[part].index])))
      return false;
    for await (const pieces of this.#batches(spans, Infinity))
      if (!pieces.every(({ group }) => this.#store.has(this.#item(group, name).blocks))) return false;
    return true;
  }

  #partsIn(spans: Span[]): number[] {
    const starts = this.#starts;
    const partAt = (position: number): number =>
      countBelow(starts.length, (i) => starts[i], position + 1) - 1;
    const parts = new Set<number>();
    for (const [start, end] of spans)
      for (let part = partAt(start); starts[part] < end; part++) parts.add(part);
    return [...parts];
  }

  async *#batches(spans: Span[], maxRows: number, signal?: AbortSignal): AsyncGenerator<Piece[]> {
    const { parts } = this.#manifest;
    const wanted = this.#partsIn(spans);
    const indexes = await this.#store.read(
      wanted.map((part) => jsonItem<PartIndex>(parts[part].index)),
      signal,
    );
    let batch: Piece[] = [];
    let rows = 0;
    let next = 0;
    for (const [i, { codec, groups }] of indexes.entries()) {
      let end = this.#starts[wanted[i]];
      for (const listed of groups) {
        const start = end;
        end += listed.rows;
        while (next < spans.length && spans[next][1] <= start) next++;
        if (!(spans[next]?.[0] < end)) continue;
        const group = { ...listed, path: parts[wanted[i]].path, codec, start };
        for (let k = next; spans[k]?.[0] < end; k++)
          batch.push({
            group,
            from: Math.max(spans[k][0], start) - start,
            to: Math.min(spans[k][1], end) - start,
          });
        rows += listed.rows;
        if (rows < maxRows) continue;
        yield batch;
        batch = [];
        rows = 0;
      }
    }
    if (batch.length > 0) yield batch;
  }

  async #table(pieces: Piece[], names: string[], signal?: AbortSignal): Promise<Table> {
    const stored = names.filter((name) => name !== POSITION);
    const groups = [...new Set(pieces.map(({ group }) => group))];
    const chunks = await this.#store.read(
      groups.flatMap((group) => stored.map((name) => this.#item(group, name))),
      signal,
    );
    const firstChunks = new Map(groups.map((group, i) => [group, i * stored.length]));
    const columns = stored.map((name, i): [string, Column] => [
      name,
      new JoinedColumn(
        pieces.map(({ group, from, to }) => ({ column: chunks[firstChunks.get(group)! + i], from, to })),
      ),
    ]);
    if (names.includes(POSITION)) {
      const positions = new Float64Array(pieces.reduce((sum, { from, to }) => sum + to - from, 0));
      let at = 0;
      for (const { group, from, to } of pieces)
        for (let row = from; row < to; row++) positions[at++] = group.start + row;
      columns.push([POSITION, new PlainColumn(positions)]);
    }
    return tableOf(columns);
  }

  /** One column of one row group, which the usual reader takes as a small file of its own. */
  #item({ path, codec, rows, chunks }: RowGroup, name: string): Item<Column> {
    const { tree, leaves, first } = this.#columns.get(name)!;
    const own = chunks.slice(first, first + leaves.length);
    const decode = async (bytes: Uint8Array): Promise<{ value: Column; size: number }> => {
      let end = 0;
      const columns = own.map(([, length, , values], i) => ({
        file_offset: 0n,
        meta_data: {
          type: leaves[i].element.type!,
          path_in_schema: leaves[i].path,
          // Any chunk may have this one, which the reader wants to know of beforehand.
          encodings: ['DELTA_BINARY_PACKED' as const],
          codec,
          num_values: BigInt(values),
          total_compressed_size: BigInt(length),
          total_uncompressed_size: BigInt(length),
          data_page_offset: BigInt((end += length) - length),
        },
      }));
      const footer: FileMetaData = {
        ...this.#footer,
        num_rows: BigInt(rows),
        schema: [{ ...this.#footer.schema[0], num_children: 1 }, ...elementsOf(tree)],
        row_groups: [{ columns, num_rows: BigInt(rows), total_byte_size: BigInt(end) }],
      };
      const table = toTable(await readParquet(bytes, { footer }));
      return { value: table.column(name, 'pyramid'), size: 8 * rows + 3 * bytes.length };
    };
    return { blocks: own.map(([offset, length, crc]): Block => [path, offset, length, crc]), decode };
  }
}

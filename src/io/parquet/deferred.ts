// A column that stays compressed until it is needed. It passes for any Arrow array: reading its buffers decodes it.
import { DataType, makeData, type Data } from 'apache-arrow';
import type { FileMetaData } from 'hyparquet';
import { quote } from '../../core/errors.js';
import { nextTask } from '../../core/pace.js';
import type { DeferredData } from '../../core/table/arrow-column.js';
import { countBelow } from '../../core/util.js';
import { decodeFile } from '../decode-file.js';
import { unlessDamaged } from '../file-error.js';
import { checkTableBytes } from '../limits.js';
import { namingFile } from '../source.js';
import { ColumnReader, piecesOf, type Piece } from './columns.js';
import { bytesOf } from './parquet.js';
import type { ParquetColumn } from './schema.js';

/** How many decoded pages are kept, for a pointer that moves back and forth. */
const KEPT_PAGES = 4;
/** A longer piece would hold up the page. */
const MAX_ROWS_AT_ONCE = 2 ** 20;
/** Whoever takes more slices than this without a pause is reading the whole column. */
const MAX_SLICES = 1000;

/** The bytes of one column, as a file of its own. */
export interface StoredColumn {
  column: ParquetColumn;
  footer: FileMetaData;
  bytes: Uint8Array;
}

/** The least that can be decoded for some rows: a page of a flat column, or a row group of a nested one. */
class Pages {
  readonly pieces: Piece[];
  /** The first row of each piece. */
  readonly #starts: number[] = [];
  readonly #column: ParquetColumn;
  /** The last used comes last. */
  readonly #decoded = new Map<Piece, Data>();

  constructor({ bytes, footer, column }: StoredColumn) {
    this.#column = column;
    this.pieces = piecesOf(bytes, footer, column).flatMap((group) =>
      column.kind === 'leaf'
        ? group.chunks[0].pages.map((page) => ({ ...group, rows: page.count, page }))
        : group,
    );
    let start = 0;
    for (const { rows } of this.pieces) {
      this.#starts.push(start);
      start += rows;
    }
  }

  find(row: number): { piece: Piece; start: number } {
    const index = countBelow(this.pieces.length, (i) => this.#starts[i], row + 1) - 1;
    return { piece: this.pieces[index], start: this.#starts[index] };
  }

  has(piece: Piece): boolean {
    return this.#decoded.has(piece);
  }

  get(piece: Piece): Data {
    const data = this.#decoded.get(piece) ?? decodeHere(this.#column, [piece]);
    this.#decoded.delete(piece);
    this.#decoded.set(piece, data);
    for (const old of [...this.#decoded.keys()].slice(0, -KEPT_PAGES)) this.#decoded.delete(old);
    return data;
  }
}

function decodeHere(column: ParquetColumn, pieces: Piece[]): Data {
  const reader = new ColumnReader(column, pieces);
  for (const piece of pieces) reader.read(piece);
  return reader.finish();
}

/** The members of Arrow's `Data` that hold the values of a type. */
function membersOf(type: DataType): string[] {
  const buffers = ['values', 'valueOffsets', 'nullBitmap', '_nullCount'];
  if (DataType.isDictionary(type)) return [...buffers, 'dictionary'];
  return type.children?.length ? [...buffers, 'children'] : buffers;
}

export function deferredData(stored: StoredColumn): Data {
  const { column, footer, bytes } = stored;
  const fail = namingFile(`Cannot read column ${quote(column.name)}`, 'bad-file');
  const checked = <T>(work: () => T): T => {
    try {
      return unlessDamaged('Parquet', work);
    } catch (error) {
      return fail(error);
    }
  };
  const { type } = decodeHere(column, []);
  const data: DeferredData = makeData({ type, length: Number(footer.num_rows) });
  const members = membersOf(type);
  let pages: Pages | undefined;
  let loading: Promise<void> | undefined;
  let slices = 0;

  /** It is an ordinary array from then on, and the compressed bytes can be collected. */
  function fill(whole: Data): void {
    if (!data.decode) return;
    for (const name of [...members, 'slice', 'decode']) Reflect.deleteProperty(data, name);
    for (const name of members) Reflect.set(data, name, Reflect.get(whole, name));
  }

  function filledAtOnce(): Data {
    const whole = checked(() => {
      const pieces = piecesOf(bytes, footer, column);
      checkTableBytes(bytesOf(column, pieces));
      return decodeHere(column, pieces);
    });
    fill(whole);
    return data;
  }

  async function fillLater(): Promise<void> {
    const [table] = await decodeFile('parquet', bytes, {}, { footer })
      .catch(fail)
      .finally(() => (loading = undefined));
    fill(table.batches[0].data.children[0]);
  }

  async function decode(row?: number): Promise<void> {
    if (row === undefined) return (loading ??= fillLater());
    if (row < 0 || row >= data.length) return;
    const all = checked(() => (pages ??= new Pages(stored)));
    const { piece } = all.find(row);
    if (piece.rows > MAX_ROWS_AT_ONCE) return decode();
    if (all.has(piece)) return;
    await nextTask();
    checked(() => all.get(piece));
  }

  function slice(offset: number, length: number): Data {
    if (slices++ === 0) queueMicrotask(() => (slices = 0));
    const all = checked(() => (pages ??= new Pages(stored)));
    const { piece, start } = all.find(offset);
    if (slices > MAX_SLICES || offset + length > start + piece.rows)
      return filledAtOnce().slice(offset, length);
    return checked(() => all.get(piece))
      .slice(offset - start, length)
      .clone(type);
  }

  for (const name of members) {
    Object.defineProperty(data, name, {
      configurable: true,
      enumerable: false,
      get: () => Reflect.get(filledAtOnce(), name),
      set: (value) => Reflect.set(filledAtOnce(), name, value),
    });
  }
  for (const [name, value] of Object.entries({ slice, decode }))
    Object.defineProperty(data, name, { configurable: true, value });
  return data;
}

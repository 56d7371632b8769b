// Decodes a column's chunks into one Arrow array. Lists and structs are put together from the leaves' levels.
import { Field, List, makeData, Struct, type Data } from 'apache-arrow';
import type { FileMetaData } from 'hyparquet';
import { bitmap, setBit } from '../../core/table/arrow-builders.js';
import { decodeDictionary, decodeIndices, decodeValues, type Values } from './encodings.js';
import { chunksOf, slackOf } from './footer.js';
import { leafBuilder, type LeafBuilder } from './leaves.js';
import { ColumnChunk, usesDictionary, type Page, type StoredPage } from './pages.js';
import { isOneRun, readRuns } from './runs.js';
import { leavesIn, type Items, type Leaf, type Node, type ParquetColumn } from './schema.js';

/** Some consecutive rows of a column: a row group, or of a flat column perhaps only one page. */
export interface Piece {
  rows: number;
  /** One for each leaf. */
  chunks: ColumnChunk[];
  page?: StoredPage;
}

/** A piece for each row group. It reads the pages' headers, and refuses sizes that disagree. */
export function piecesOf(bytes: Uint8Array, footer: FileMetaData, column: ParquetColumn): Piece[] {
  const names = new Set([column.name]);
  return footer.row_groups.map((group) => {
    const rows = Number(group.num_rows);
    const chunks = chunksOf(group, names).map(
      (meta) => new ColumnChunk(bytes, meta, column.schema, rows, slackOf(footer)),
    );
    return { rows, chunks };
  });
}

function readLevels(bytes: Uint8Array, most: number, levels: Uint8Array): Uint8Array {
  if (most === 0) return levels;
  readRuns(bytes, 32 - Math.clz32(most), levels);
  if (most > 1 && levels.some((level) => level > most)) throw new Error('a page has impossible levels');
  return levels;
}

class LeafReader {
  readonly builder: LeafBuilder;
  /** The places in the builder that are filled. */
  length = 0;
  /** The levels so far. Only a nested column keeps them. */
  levels?: { repetitions: Uint8Array; definitions: Uint8Array; length: number };
  readonly #leaf: Leaf;

  constructor(leaf: Leaf, column: ParquetColumn, capacity: number) {
    this.#leaf = leaf;
    this.builder = leafBuilder(leaf, column, capacity);
    if (column.kind !== 'leaf')
      this.levels = {
        repetitions: new Uint8Array(capacity),
        definitions: new Uint8Array(capacity),
        length: 0,
      };
  }

  read(chunk: ColumnChunk, pages: StoredPage[], rows: number): void {
    const { element } = this.#leaf;
    const first = this.levels?.length;
    let dictionary: Values | undefined;
    for (const stored of pages) {
      const page = chunk.expand(stored);
      const { length, count, present } = this.#placesIn(page, stored.count);
      const places = { start: this.length, length, present };
      if (usesDictionary(stored) && chunk.dictionary) {
        dictionary ??= decodeDictionary(
          chunk.expand(chunk.dictionary).values,
          chunk.dictionary.count,
          element,
        );
        this.builder.add({
          ...places,
          values: dictionary,
          indices: decodeIndices(page.values, count, dictionary.length),
        });
      } else {
        if (usesDictionary(stored) && count > 0) throw new Error('a column lacks its dictionary');
        this.builder.add({ ...places, values: decodeValues(page.values, stored.encoding, count, element) });
      }
      this.length += length;
    }
    const repetitions = this.levels?.repetitions.subarray(first, this.levels.length);
    if (repetitions && (repetitions[0] > 0 || countOf(repetitions, 0) !== rows))
      throw new Error('a column does not have as many rows as its group');
  }

  /** How many places of the leaf a page fills, how many of those have a value, and which if not all. */
  #placesIn(page: Page, entries: number): { length: number; count: number; present?: Uint8Array } {
    const { within, definition } = this.#leaf;
    const { levels } = this;
    const all = { length: entries, count: entries };
    if (!levels) {
      if (definition === 0 || isOneRun(page.definitions, entries, 1)) return all;
      const present = readRuns(page.definitions, 1, new Uint8Array(entries));
      return present.includes(0) ? { ...all, count: countOf(present, 1), present } : all;
    }
    const start = levels.length;
    levels.length += entries;
    readLevels(page.repetitions, within.repetition, levels.repetitions.subarray(start, levels.length));
    const definitions = readLevels(
      page.definitions,
      definition,
      levels.definitions.subarray(start, levels.length),
    );
    const count = countOf(definitions, definition);
    if (count === entries) return all;
    // An empty or a null list has levels, but no place among its items.
    const present = definitions
      .filter((level) => level >= within.definition)
      .map((level) => Number(level === definition));
    return { length: present.length, count, present };
  }
}

function countOf(levels: Uint8Array, level: number): number {
  let count = 0;
  for (let i = 0; i < levels.length; i++) if (levels[i] === level) count++;
  return count;
}

export class ColumnReader {
  readonly #column: ParquetColumn;
  readonly #leaves: Map<Leaf, LeafReader>;

  /** It makes room for all `pieces`, which must then be read in order. */
  constructor(column: ParquetColumn, pieces: Piece[]) {
    this.#column = column;
    const capacityOf = (i: number): number =>
      pieces.reduce((sum, { chunks, page }) => sum + (page ?? chunks[i]).count, 0);
    this.#leaves = new Map(
      leavesIn(column).map((leaf, i) => [leaf, new LeafReader(leaf, column, capacityOf(i))]),
    );
  }

  read({ rows, chunks, page }: Piece): void {
    [...this.#leaves.values()].forEach((leaf, i) =>
      leaf.read(chunks[i], page ? [page] : chunks[i].pages, rows),
    );
  }

  /** The rows so far. */
  finish(): Data {
    return this.#dataOf(this.#column);
  }

  #dataOf(node: Node): Data {
    const reader = this.#leaves.get(leavesIn(node)[0]) as LeafReader;
    if (node.kind === 'leaf') return reader.builder.finish(reader.length);
    const children = node.children.map((child) => this.#dataOf(child));
    const fields = node.children.map(
      ({ name, metadata }, i) => new Field(name, children[i].type, true, metadata),
    );
    const { valueOffsets, ...validity } = placesOf(node, reader.levels as Levels);
    const expected = valueOffsets ? valueOffsets[validity.length] : validity.length;
    if (children.some(({ length }) => length !== expected))
      throw new Error('the parts of a nested column disagree');
    if (node.kind === 'struct') return makeData({ type: new Struct(fields), ...validity, children });
    return makeData({ type: new List(fields[0]), ...validity, valueOffsets, child: children[0] });
  }
}

type Levels = NonNullable<LeafReader['levels']>;

/** Which values of a struct or a list are null, and where a list's items begin, from the levels of any leaf in it. */
function placesOf(
  node: Exclude<Node, Leaf>,
  { repetitions, definitions, length: entries }: Levels,
): { length: number; nullCount: number; nullBitmap: Uint8Array; valueOffsets?: Int32Array } {
  const begins = (i: number, items: Items): boolean =>
    repetitions[i] <= items.repetition && definitions[i] >= items.definition;
  const items = node.children[0].within;
  let length = 0;
  for (let i = 0; i < entries; i++) if (begins(i, node.within)) length++;
  const nullBitmap = bitmap(length);
  const valueOffsets = node.kind === 'list' ? new Int32Array(length + 1) : undefined;
  let nullCount = 0;
  for (let i = 0, place = 0, itemCount = 0; i < entries; i++) {
    if (begins(i, node.within)) {
      if (definitions[i] >= node.definition) setBit(nullBitmap, place);
      else nullCount++;
      place++;
    }
    if (begins(i, items)) itemCount++;
    if (valueOffsets) valueOffsets[place] = itemCount;
  }
  return { length, nullCount, nullBitmap, valueOffsets };
}

// Parquet's pages are measured before anything is allocated, and are expanded one at a time.
import type { ColumnMetaData, CompressionCodec, SchemaTree } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getTreePath } from 'hyparquet/src/schema.js';
import { crc32 } from '../crc32.js';
import { CODECS } from './codecs.js';
import { startOf, unsupported } from './footer.js';
import { readerOf, shortPage } from './runs.js';
import { Scratch } from './scratch.js';

type Header = ReturnType<typeof parquetHeader>;

export interface StoredPage {
  header: Header;
  body: Uint8Array;
  /** Of its values, nulls included. */
  count: number;
  encoding: string;
}

/** The parts of a page, expanded but still encoded. Levels that can only be 0 have no bytes. */
export interface Page {
  repetitions: Uint8Array;
  definitions: Uint8Array;
  values: Uint8Array;
}

export const usesDictionary = ({ encoding }: StoredPage): boolean => encoding.endsWith('_DICTIONARY');

const expanded = new Scratch();

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

function storedPage(header: Header, body: Uint8Array): StoredPage {
  const own = {
    DICTIONARY_PAGE: header.dictionary_page_header,
    DATA_PAGE: header.data_page_header,
    DATA_PAGE_V2: header.data_page_header_v2,
    INDEX_PAGE: { num_values: 0, encoding: 'PLAIN' },
  }[header.type];
  return { header, body, count: own?.num_values ?? NaN, encoding: own?.encoding ?? 'of a later version' };
}

/** One leaf of one column in one row group. */
export class ColumnChunk {
  readonly expandedBytes: number = 0;
  /** Of the values in its data pages, nulls included. */
  readonly count: number = 0;
  readonly dictionary?: StoredPage;
  readonly pages: StoredPage[] = [];
  readonly #codec: CompressionCodec;
  /** Whether it has repetition levels, and definition levels. */
  readonly #hasLevels: boolean[];

  /** `slack` is how far its pages may reach beyond its stated size. */
  constructor(file: Uint8Array, meta: ColumnMetaData, schema: SchemaTree, rows: number, slack = 0) {
    const path = getTreePath(schema, meta.path_in_schema);
    if (meta.type !== path.at(-1)?.element.type) throw new Error('a column is not of the type in the schema');
    if (!meta.codec) throw unsupported('it has a compression of a later version of Parquet');
    this.#codec = meta.codec;
    this.#hasLevels = [getMaxRepetitionLevel(path) > 0, getMaxDefinitionLevel(path) > 0];
    const start = startOf(meta);
    const end = start + Number(meta.total_compressed_size);
    if (!(start >= 0 && end >= start && end <= file.length))
      throw new Error('a column lies outside the file');

    const bytes = file.subarray(start, end + slack);
    const expected = this.#hasLevels[0] ? Number(meta.num_values) : rows;
    for (const reader = readerOf(bytes); reader.offset < bytes.length - 1 && this.count < expected;) {
      const header = parquetHeader(reader);
      const { compressed_page_size: size, uncompressed_page_size: fullSize } = header;
      const page = storedPage(header, bytes.subarray(reader.offset, reader.offset + size));
      const isDictionary = header.type === 'DICTIONARY_PAGE';
      if (
        ![size, fullSize, page.count].every(isCount) ||
        reader.offset + size > bytes.length ||
        (isDictionary && page.count > 8 * fullSize)
      )
        throw new Error('a page has an impossible size');
      reader.offset += size;
      this.expandedBytes += fullSize;
      if (isDictionary) {
        if (this.dictionary) throw new Error('a column has two dictionaries');
        this.dictionary = page;
      } else if (page.count > 0) {
        this.pages.push(page);
        this.count += page.count;
      }
    }
    if (this.count < rows || this.count > expected)
      throw new Error('a column does not have as many values as it claims');
    if (path.length > 2 || this.#hasLevels[0]) this.expandedBytes += 8 * this.count;
  }

  /** A data page lasts only until the next is expanded. */
  expand({ header, body }: StoredPage): Page {
    if (header.crc !== undefined && crc32(body) !== header.crc >>> 0)
      throw new Error('a page does not match its checksum');
    const { type, uncompressed_page_size: size, data_page_header: v1, data_page_header_v2: v2 } = header;
    if (type === 'DATA_PAGE_V2' && v2) {
      // Version 2 keeps its levels out of the compressed part.
      const { repetition_levels_byte_length: first, definition_levels_byte_length: second } = v2;
      const start = first + second;
      if (![first, second, size - start, body.length - start].every(isCount))
        throw new Error('a page has an impossible size');
      const stored = body.subarray(start);
      const values = v2.is_compressed === false ? stored : this.#decompress(stored, size - start);
      return { repetitions: body.subarray(0, first), definitions: body.subarray(first, start), values };
    }
    let values = this.#decompress(body, size, type === 'DICTIONARY_PAGE');
    // Version 1 has each kind of levels after its length.
    const encodings = [v1?.repetition_level_encoding, v1?.definition_level_encoding];
    const [repetitions, definitions] = encodings.map((encoding, i) => {
      if (type === 'DICTIONARY_PAGE' || !this.#hasLevels[i]) return values.subarray(0, 0);
      if (encoding === 'BIT_PACKED') throw unsupported('it has levels in the retired encoding BIT_PACKED');
      const end = 4 + readerOf(values).view.getUint32(0, true);
      if (end > values.length) throw shortPage();
      const levels = values.subarray(4, end);
      values = values.subarray(end);
      return levels;
    });
    return { repetitions, definitions, values };
  }

  #decompress(input: Uint8Array, length: number, lasts = false): Uint8Array {
    const decompress = CODECS[this.#codec];
    if (!decompress) throw unsupported(`it is compressed with ${this.#codec}`);
    const room = (): Uint8Array =>
      lasts ? new Uint8Array(length) : new Uint8Array(expanded.take(length), 0, length);
    // A column of nulls has an empty dictionary, on which the LZ4 decoder fails.
    const output = length === 0 ? new Uint8Array() : decompress(input, length, room);
    if (output.length !== length) throw new Error('a page does not expand to the size that it claims');
    return output;
  }
}

// Parquet's pages are measured before anything is allocated, and checked between being expanded and being decoded.
import type { ColumnMetaData, CompressionCodec, Compressors, SchemaTree } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getTreePath } from 'hyparquet/src/schema.js';
import { FileError } from '../file-error.js';
import { CODECS } from './codecs.js';
import { checkLevels, checkValues, mendFirstValue, readerOf, type Reader } from './encodings.js';

type Header = ReturnType<typeof parquetHeader>;

/** A page, expanded and checked. */
export interface Page {
  /** The part of its bytes that was compressed, if any was, and what that expands to. */
  input?: Uint8Array;
  output: Uint8Array;
  count: number;
  /** A dictionary has none. */
  encoding?: string;
  /** At the definition levels of a flat column that may have nulls. */
  levels?: Reader;
  values: Reader;
}

/** One leaf of one column in one row group. */
export class ColumnChunk {
  readonly expandedBytes: number = 0;
  readonly type: ColumnMetaData['type'];
  readonly isFlat: boolean;
  readonly #codec: CompressionCodec;
  readonly #pages: { header: Header; body: Uint8Array }[] = [];
  /** The widths in bits of the repetition and definition levels. */
  readonly #levelBits: number[];

  constructor(file: Uint8Array, meta: ColumnMetaData, schema: SchemaTree, rows: number) {
    const path = getTreePath(schema, meta.path_in_schema);
    if (meta.type !== path.at(-1)?.element.type) throw new Error('a column is not of the type in the schema');
    if (!meta.codec) throw new Error('a column has no known compression');
    this.type = meta.type;
    this.#codec = meta.codec;
    // These pages may need `mendFirstValue`, and hyparquet takes pages from us only if it thinks they are compressed.
    if (
      meta.codec === 'UNCOMPRESSED' &&
      meta.type === 'INT32' &&
      meta.encodings?.includes('DELTA_BINARY_PACKED')
    )
      meta.codec = 'SNAPPY';
    this.#levelBits = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map(
      (most) => 32 - Math.clz32(most),
    );
    const start = Number(meta.dictionary_page_offset || meta.data_page_offset);
    const end = start + Number(meta.total_compressed_size);
    if (!(start >= 0 && end >= start && end <= file.length))
      throw new Error('a column lies outside the file');

    const bytes = file.subarray(start, end);
    // A flat column is read up to its last row, and any other to the end of its bytes.
    const isFlat = path.length === 2 && path[1].element.repetition_type !== 'REPEATED';
    this.isFlat = isFlat;
    let values = 0;
    for (const reader = readerOf(bytes); reader.offset < bytes.length - 1 && !(isFlat && values >= rows);) {
      const header = parquetHeader(reader);
      const { compressed_page_size: size, uncompressed_page_size: fullSize, type } = header;
      const count = countOf(header);
      const isDictionary = type === 'DICTIONARY_PAGE';
      if (
        ![size, fullSize, count].every(isCount) ||
        reader.offset + size > bytes.length ||
        (isDictionary && count > 8 * fullSize)
      )
        throw new Error('a page has an impossible size');
      this.#pages.push({ header, body: bytes.subarray(reader.offset, reader.offset + size) });
      reader.offset += size;
      this.expandedBytes += fullSize;
      if (!isDictionary) values += count;
    }
    if (values < rows || values > (isFlat ? rows : Number(meta.num_values)))
      throw new Error('a column does not have as many values as it claims');
    if (!isFlat) this.expandedBytes += 8 * values;
  }

  /** Those of its data pages. */
  get encodings(): string[] {
    const pages = this.#pages.filter(({ header }) => header.type !== 'DICTIONARY_PAGE');
    return pages.map(({ header }) => String(encodingOf(header)));
  }

  /** The text in its dictionary, in the writer's order. */
  dictionaryLabels(): string[] {
    if (this.#pages[0]?.header.type !== 'DICTIONARY_PAGE') return [];
    const [{ output, count, values }] = this.expand();
    const decoder = new TextDecoder();
    let end = 0;
    return Array.from({ length: count }, () => {
      const start = end + 4;
      end = start + values.view.getUint32(end, true);
      return decoder.decode(output.subarray(start, end));
    });
  }

  *expand(): Generator<Page> {
    const decompress = CODECS[this.#codec];
    if (!decompress)
      throw new FileError('bad-file', `it is compressed with ${this.#codec}, which is not read here.`);
    for (const { header, body } of this.#pages) {
      const v2 = header.type === 'DATA_PAGE_V2' ? header.data_page_header_v2 : undefined;
      const encoding = encodingOf(header);
      // Version 2 keeps its levels out of the compressed part.
      const levelSizes = v2 ? [v2.repetition_levels_byte_length, v2.definition_levels_byte_length] : [];
      const levelBytes = levelSizes.reduce((sum, size) => sum + size, 0);
      const input = body.subarray(levelBytes);
      const length = header.uncompressed_page_size - levelBytes;
      if (v2 && ![...levelSizes, v2.num_nulls, length].every(isCount))
        throw new Error('a page has an impossible size');
      const isPlain = v2 && (v2.is_compressed === false || length === 0);
      const mayNeedMending = !isPlain && this.type === 'INT32' && encoding === 'DELTA_BINARY_PACKED';
      let output = input;
      // A column of nulls has an empty dictionary, on which the LZ4 decoder fails.
      if (!isPlain) output = length === 0 ? new Uint8Array() : decompress(input, length);
      // Mending writes to the page, and the file's bytes may be the user's own array.
      if (mayNeedMending && output.buffer === input.buffer) output = new Uint8Array(output);

      const count = countOf(header);
      const values = readerOf(output);
      if (header.type !== 'DICTIONARY_PAGE') {
        const present = count - (v2?.num_nulls ?? 0);
        if (present < 0) throw new Error('a page has more nulls than values');
        const levels = v2 ? readerOf(body) : values;
        this.#levelBits.forEach((bits, i) => checkLevels(levels, bits, count, levelSizes[i]));
        if (present > 0 && values.offset < output.length) {
          checkValues({ ...values }, encoding, this.type === 'BOOLEAN', present);
          if (mayNeedMending) mendFirstValue({ ...values });
        }
      }
      let levels: Reader | undefined;
      // Version 1 has the levels' length before them.
      if (this.#levelBits[1] > 0) levels = v2 ? readerOf(body) : { ...values, offset: 4 };
      yield { input: isPlain ? undefined : input, output, count, encoding, levels, values };
    }
  }
}

const isCount = (value: number): boolean => Number.isInteger(value) && value >= 0;

function encodingOf({ type, ...header }: Header): string | undefined {
  if (type === 'DICTIONARY_PAGE') return undefined;
  return (type === 'DATA_PAGE_V2' ? header.data_page_header_v2 : header.data_page_header)?.encoding;
}

function countOf({ type, ...header }: Header): number {
  if (type === 'DICTIONARY_PAGE') return header.dictionary_page_header?.num_values ?? NaN;
  return (type === 'DATA_PAGE' ? header.data_page_header : header.data_page_header_v2)?.num_values ?? NaN;
}

/** Expands and checks the chunks' pages, and gives hyparquet "decompressors" that hand them over. */
export function expandedPages(chunks: ColumnChunk[]): Compressors {
  const pages = chunks.flatMap((chunk) => [...chunk.expand()]);
  const handOver = (bytes: Uint8Array): Uint8Array => {
    const index = pages.findIndex(({ input }) => input && isSame(input, bytes));
    if (index < 0) throw new Error('a page lies outside its column');
    return pages.splice(index, 1)[0].output;
  };
  return Object.fromEntries(Object.keys(CODECS).map((codec) => [codec, handOver]));
}

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

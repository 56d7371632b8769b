// The usual columns of numbers, straight into typed arrays. hyparquet would box each value, which takes ten times as long.
import { readRleBitPackedHybrid } from 'hyparquet/src/encoding.js';
import type { Physical } from '../../core/table/arrow-builders.js';
import type { Reader } from './encodings.js';
import type { ColumnChunk, Page } from './pages.js';

const ARRAYS = { FLOAT: Float32Array, DOUBLE: Float64Array, INT32: Int32Array, INT64: BigInt64Array };

export const canReadNumbers = ({ type, isFlat, encodings }: ColumnChunk): boolean =>
  isFlat && Object.hasOwn(ARRAYS, type) && encodings.every((name) => /^(PLAIN|\w+_DICTIONARY)$/.test(name));

/** A copy, since a page's values need not be aligned. */
function plainWords({ view, offset }: Reader, words: number): Int32Array<ArrayBuffer> {
  if (offset + 4 * words > view.byteLength) throw new Error('a page is shorter than its values');
  return new Int32Array(new Uint8Array(view.buffer, view.byteOffset + offset, 4 * words).slice().buffer);
}

function lookUp(
  reader: Reader,
  count: number,
  dictionary: Int32Array,
  words: number,
): Int32Array<ArrayBuffer> {
  const indices = new Uint32Array(count);
  const found = new Int32Array(count * words);
  const bits = count > 0 ? reader.view.getUint8(reader.offset++) : 0;
  if (bits > 0) readRleBitPackedHybrid(reader, bits, indices, 0);
  for (let i = 0; i < count; i++) {
    const from = indices[i] * words;
    if (from >= dictionary.length) throw new Error('a page refers to a value that its dictionary lacks');
    found[i * words] = dictionary[from];
    if (words === 2) found[2 * i + 1] = dictionary[from + 1];
  }
  return found;
}

/** 1 for each row that has a value, and how many those are. */
function presenceOf({ count, levels }: Page): { present?: Uint8Array; values: number } {
  if (!levels) return { values: count };
  const present = new Uint8Array(count);
  readRleBitPackedHybrid(levels, 1, present, 0);
  if (!present.includes(0)) return { values: count };
  let values = 0;
  for (let i = 0; i < count; i++) if (present[i]) values++;
  return { present, values };
}

/** For each page: its rows, the values that it has, and which rows those belong to unless it is all of them. */
export function* numbersIn(
  chunk: ColumnChunk,
): Generator<{ rows: number; values: Physical; present?: Uint8Array }> {
  const Values = ARRAYS[chunk.type as keyof typeof ARRAYS];
  const words = Values.BYTES_PER_ELEMENT / 4;
  let dictionary = new Int32Array();
  for (const page of chunk.expand()) {
    if (page.encoding === undefined) {
      dictionary = plainWords(page.values, page.count * words);
      continue;
    }
    const { present, values } = presenceOf(page);
    const { buffer } =
      page.encoding === 'PLAIN'
        ? plainWords(page.values, values * words)
        : lookUp(page.values, values, dictionary, words);
    yield { rows: page.count, values: new Values(buffer), present };
  }
}

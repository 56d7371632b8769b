// A shapefile's attributes, in dBASE's fixed-width records. shpjs's own reader would keep deleted records, take a missing
// boolean for false, and put dates in the local time zone.
import { DateDay, Float64, Int64, type Table } from 'apache-arrow';
import { quote } from '../../core/errors.js';
import {
  booleanBuilder,
  buildTable,
  fixedWidthBuilder,
  textBuilder,
  type ColumnBuilder,
} from '../../core/table/arrow-builders.js';
import { ILLEGIBLE, metadataOf } from '../../core/table/metadata.js';
import { DAY } from '../../core/util.js';
import { cutShort } from '../file-error.js';
import { checkTableSize } from '../limits.js';

const HEADER_BYTES = 32;
const END_OF_FIELDS = 0x0d;
const DELETED = 0x2a;

/** The code pages that `TextDecoder` has under another name than windows-N. */
const CODE_PAGES: Record<string, string> = {
  65001: 'utf-8',
  866: 'ibm866',
  932: 'shift_jis',
  936: 'gbk',
  949: 'euc-kr',
  950: 'big5',
};

/** The code pages of the header's language byte. */
const LANGUAGES: Record<number, number> = {
  ...{ 0x03: 1252, 0x57: 1252, 0x58: 1252, 0x59: 1252, 0x13: 932, 0x7b: 932, 0x4d: 936, 0x7a: 936 },
  ...{ 0x4e: 949, 0x79: 949, 0x4f: 950, 0x78: 950, 0x50: 874, 0x7c: 874, 0x26: 866, 0x65: 866 },
  ...{ 0x7d: 1255, 0x7e: 1256, 0xc8: 1250, 0xc9: 1251, 0xca: 1254, 0xcb: 1253, 0xcc: 1257 },
};

const UNKNOWN_ENCODING =
  'its text is not UTF-8, and the shapefile names no encoding that is known. Set the option encoding, such as "windows-1252".';

/** For a label as a .cpg file has it: `UTF-8`, `1252`, `ANSI 1251` or `88591`. */
function decoderFor(label: string): TextDecoder | undefined {
  const page = /^(?:ansi|cp|oem)?\s*(\d+)$/i.exec(label)?.[1];
  const numbered = page?.startsWith('8859') ? `iso-8859-${page.slice(4)}` : `windows-${page}`;
  try {
    return new TextDecoder(page ? (CODE_PAGES[page] ?? numbered) : label);
  } catch {
    return undefined;
  }
}

interface DbfField {
  name: string;
  type: string;
  /** From the start of a record. */
  offset: number;
  size: number;
}

function daysOf(cell: string): number | null {
  const time = Date.parse(cell.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3T00:00Z'));
  return /^\d{8}$/.test(cell) && !Number.isNaN(time) ? time / DAY : null;
}

function columnOf({ name, type }: DbfField, cells: string[]): ColumnBuilder {
  const filled = (builder: ColumnBuilder, valueOf: (cell: string) => unknown): ColumnBuilder => {
    // Stars stand for a missing number, or for one that was too long.
    const isMissing = (cell: string): boolean => cell === '' || (type !== 'C' && /^(\*+|\?)$/.test(cell));
    builder.set(
      0,
      cells.map((cell) => (isMissing(cell) ? null : valueOf(cell))),
    );
    return builder;
  };
  const { length } = cells;
  if (type === 'L') return filled(booleanBuilder(length), (cell) => /^[ty]/i.test(cell));
  if (type === 'D') return filled(fixedWidthBuilder(new DateDay(), length), daysOf);
  if (type !== 'N' && type !== 'F') return filled(textBuilder(length), String);
  const isWhole = cells.every((cell) => /^(-?\d{0,18}|\*+)$/.test(cell));
  if (isWhole && cells.some((cell) => Math.abs(Number(cell)) > Number.MAX_SAFE_INTEGER))
    return filled(fixedWidthBuilder(new Int64(), length), BigInt);
  return filled(fixedWidthBuilder(new Float64(), length), (cell) => {
    const value = Number(cell.replace(',', '.'));
    if (Number.isNaN(value) && !/nan|inf|#/i.test(cell))
      throw new Error(`its .dbf file has ${quote(cell)} among the numbers of ${quote(name)}.`);
    return value;
  });
}

/** `rows` are the numbers of the records that were not deleted, out of `records`. */
export function readDbf(
  bytes: Uint8Array,
  encoding: string | undefined,
): { table: Table; rows: number[]; records: number } {
  if (bytes.length < HEADER_BYTES) throw cutShort('its .dbf file has no header');
  const header = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const records = header.getUint32(4, true);
  const start = header.getUint16(8, true);
  const recordSize = header.getUint16(10, true);
  if (recordSize === 0 || start + records * recordSize > bytes.length)
    throw cutShort(`its .dbf file has fewer than its ${records} records`);

  const stated = decoderFor(encoding?.trim() || String(LANGUAGES[header.getUint8(29)]));
  const decoder = stated ?? new TextDecoder();
  const textAt = (at: number, size: number): string =>
    decoder
      .decode(bytes.subarray(at, at + size))
      .replace(/\0.*/s, '')
      .trim();

  const fields: DbfField[] = [];
  let offset = 1;
  for (let at = HEADER_BYTES; at + HEADER_BYTES <= start && bytes[at] !== END_OF_FIELDS; at += HEADER_BYTES) {
    const size = bytes[at + 16];
    fields.push({ name: textAt(at, 11), type: String.fromCharCode(bytes[at + 11]), offset, size });
    offset += size;
  }
  if (offset > recordSize) throw new Error('its .dbf file is damaged (its fields are longer than a record).');
  checkTableSize(records, fields.length);

  const rows = [...Array(records).keys()].filter((row) => bytes[start + row * recordSize] !== DELETED);
  // The other types are binary, or point into a file of memos, and shapefiles do not allow them.
  const columns = fields
    .filter(({ type }) => 'CNFDL'.includes(type))
    .map((field) => {
      const cells = rows.map((row) => textAt(start + row * recordSize + field.offset, field.size));
      const isIllegible = !stated && cells.some((cell) => cell.includes('\ufffd'));
      const metadata = metadataOf({ [ILLEGIBLE]: isIllegible && UNKNOWN_ENCODING });
      return { name: field.name, builder: columnOf(field, cells), metadata };
    });
  const table = buildTable(
    columns.map(({ name }) => name),
    columns.map(({ builder }) => builder),
    rows.length,
    { fields: columns.map(({ metadata }) => metadata) },
  );
  return { table, rows, records };
}

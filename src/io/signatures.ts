// Tells what a file is from how it starts.
/* eslint-disable no-control-regex -- Signatures are bytes. */
import { encodingOf } from './text/encoding.js';
import type { FileOptions, TableFormat } from './file-options.js';
import { FOREIGN_FILES, FOREIGN_TEXTS, type Signatures } from './foreign-formats.js';

/** An object, an array of objects or of arrays, or an empty one, perhaps after a code fence or comments. */
const JSON_START =
  /^(```\w*)?(\s|\/\/.*[\r\n]|\/\*([^*]|\*(?!\/))*\*\/)*(\[\s*)?(\{\s*["'}/]|\{\s*$|(?<=\[\s*)(\]\s*$|\[\s*[-\d"[]|\/[/*]|$))/;

const ARROW_SCHEMA = 1;

function refuse(start: string, kinds: Signatures): void {
  const kind = kinds.find(([signature]) => signature.test(start));
  if (kind) throw new Error(kind[1]);
}

export const refuseForeignText = (start: string): void => refuse(start, FOREIGN_TEXTS);

const asLatin1 = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 264));

export const isPicture = (bytes: Uint8Array): boolean =>
  /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|....ftypavif)/s.test(asLatin1(bytes));

/** Before Arrow 0.15 a stream had no magic. It starts with its schema's length, and then the FlatBuffers table of a message. */
function isOldArrowStream(bytes: Uint8Array): boolean {
  if (bytes.length < 64) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const table = 4 + view.getUint32(4, true);
  if (view.getUint32(0, true) % 4 !== 0 || table < 12 || table > 32) return false;
  const vtable = table - view.getInt32(table, true);
  if (vtable < 8 || vtable > 48) return false;
  const headerType = table + view.getUint16(vtable + 6, true);
  return [10, 12, 14].includes(view.getUint16(vtable, true)) && bytes[headerType] === ARROW_SCHEMA;
}

export function formatOf(bytes: Uint8Array, { format, encoding }: FileOptions): TableFormat {
  if (bytes.length === 0) throw new Error('it is empty.');
  const magic = asLatin1(bytes);
  // Parquet's first page header follows the magic, and is no printable text.
  if (/^PAR1(.?[\0-\x08\x0b\x0c\x0e-\x1f]|$)/s.test(magic)) return format ?? 'parquet';
  if (/^(ARROW1(\0|$)|\xff\xff\xff\xff)/.test(magic)) return format ?? 'arrow';
  if (isOldArrowStream(bytes)) return format ?? 'arrow';
  refuse(magic, FOREIGN_FILES);
  const head = bytes.subarray(0, 1024);
  const start = encodingOf(head, [], encoding).decode(head);
  // Whatever format was expected, an error page is the likelier fault.
  if (format !== 'arrow' || !start.includes('\0')) refuseForeignText(start);
  return format ?? (JSON_START.test(start) ? 'json' : 'csv');
}

/** A .3dm or .2dm file need not open with its name. One line of nodes proves nothing: ND is also North Dakota. */
export function isMesh(bytes: Uint8Array): boolean {
  const head = bytes.subarray(0, 2 ** 14);
  const lines =
    encodingOf(head, [])
      .decode(head)
      .match(/^[ \t]*[^\s#!].*/gm) ?? [];
  const cards = lines.filter((line) => /^\s*(ND|E[36]T|E[489]Q)\s+\d+(\s+\S+){3}/i.test(line));
  return lines.some((line) => /^\s*MESH[23]D\s*$/i.test(line)) || 2 * cards.length > lines.length;
}

// Tells what a file is from how it starts.
/* eslint-disable no-control-regex -- Signatures are bytes. */
import { encodingOf } from './text/encoding.js';
import type { FileOptions, TableFormat } from './file-options.js';

const FOREIGN_FILES: [RegExp, string][] = [
  [/^PK\x03\x04/, 'it is a workbook, or a zip of several files. Save or zip the table alone, as CSV.'],
  [/^\xd0\xcf\x11\xe0/, 'it is an Office document. Save the table as CSV.'],
  [
    /^(\x28\xb5\x2f\xfd|BZh\d1AY&SY|\xfd7zXZ|7z\xbc\xaf)/,
    'it is compressed, and not with gzip. Unpack it first.',
  ],
  [/^FEA1\0/, 'it is a Feather file of version 1. Save it as version 2, which is Arrow.'],
  [/^PARE[\0-\x1f]/, 'it is an encrypted Parquet file.'],
];

const FOREIGN_TEXTS: [RegExp, string][] = [
  // A NUL alone may pad a cell.
  [/^[^\r\n]*\0|^(?=.*\0).*[\x01-\x08\x0e-\x19]/s, 'it is binary data in no format that is known here.'],
  [
    /^\s*<(!doctype|!--|\?xml|html|head|body|(title|h1|div|br|meta|script|style|pre)[ /]|(title|h1|div|script|style|pre)>(?![,;\t|]))/i,
    'it is a web page, not data. Check the address.',
  ],
  [/^version https:\S+git-lfs/, 'it is a Git LFS pointer, not the file that it stands for.'],
];

/** An object, an array of objects or of arrays, or an empty one, perhaps after a code fence or comments. */
const JSON_START =
  /^(```\w*)?(\s|\/\/.*[\r\n]|\/\*([^*]|\*(?!\/))*\*\/)*(\[\s*)?(\{\s*["'}/]|\{\s*$|(?<=\[\s*)(\]\s*$|\[\s*[-\d"[]|\/[/*]|$))/;

function refuse(start: string, kinds: [RegExp, string][]): void {
  const kind = kinds.find(([signature]) => signature.test(start));
  if (kind) throw new Error(kind[1]);
}

export const refuseForeignText = (start: string): void => refuse(start, FOREIGN_TEXTS);

const asLatin1 = (bytes: Uint8Array): string => String.fromCharCode(...bytes.subarray(0, 16));

export const isPicture = (bytes: Uint8Array): boolean =>
  /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|....ftypavif)/s.test(asLatin1(bytes));

export function formatOf(bytes: Uint8Array, { format, encoding }: FileOptions): TableFormat {
  if (bytes.length === 0) throw new Error('it is empty.');
  const magic = asLatin1(bytes);
  // Parquet's first page header follows the magic, and is no printable text.
  if (/^PAR1(.?[\0-\x08\x0b\x0c\x0e-\x1f]|$)/s.test(magic)) return format ?? 'parquet';
  if (/^(ARROW1(\0|$)|\xff\xff\xff\xff)/.test(magic)) return format ?? 'arrow';
  refuse(magic, FOREIGN_FILES);
  const head = bytes.subarray(0, 1024);
  const start = encodingOf(head, [], encoding).decode(head);
  // Whatever format was expected, an error page is the likelier fault. Old Arrow streams have no magic.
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
  const cards = lines.filter((line) => /^\s*(ND|E3T|E4Q)\s+\d+(\s+\S+){3}/i.test(line));
  return lines.some((line) => /^\s*MESH[23]D\s*$/i.test(line)) || 2 * cards.length > lines.length;
}

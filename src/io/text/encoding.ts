// Tells how a file's bytes spell its text.

export interface Encoding {
  /** Takes whole characters only. */
  decode(bytes: Uint8Array): string;
  /** For UTF-16, which byte of a pair is the low one. */
  lowByte?: 0 | 1;
  /** The code page is not known, so bytes beyond ASCII are shown as \xC1. */
  isUnknown?: boolean;
}

export const UNKNOWN_ENCODING =
  'the text is neither Unicode nor Windows-1252. Set the option encoding to its code page, such as ' +
  '"windows-1250", "windows-1251", "shift_jis", "gbk" or "euc-kr".';

/** For files that take no options. */
export const NOT_UNICODE = 'its text is in an unknown code page. Save it as UTF-8.';

export const hasEscapedBytes = (text: string): boolean => /\\x[89A-F][\dA-F]/.test(text);

/** `pieces` are the file's bytes, cut between characters. A byte-order mark outranks `label`, as on the web. */
export function encodingOf(bytes: Uint8Array, pieces: Iterable<Uint8Array>, label?: string): Encoding {
  const [first, second, third] = bytes;
  if (first === 0xff && second === 0xfe) return labelled('utf-16le');
  if (first === 0xfe && second === 0xff) return labelled('utf-16be');
  const hasUtf8Mark = first === 0xef && second === 0xbb && third === 0xbf;
  const given = hasUtf8Mark ? undefined : (label ?? unmarkedUtf16(bytes));
  if (given) return labelled(given);
  if (isUtf8(pieces)) return labelled('utf-8');
  // Text that is mostly sound UTF-8 has stray bytes, rather than another encoding.
  if (hasUtf8Mark || isMostlyUtf8(bytes)) return { decode: decodeMixed };
  const western = labelled('windows-1252');
  return isWestern(bytes, western) ? western : escaping(western);
}

const LOW_BYTES: Record<string, 0 | 1 | undefined> = { 'utf-16le': 0, 'utf-16be': 1 };

function labelled(label: string): Encoding {
  const decoder = new TextDecoder(label);
  const { encoding } = decoder;
  return {
    lowByte: LOW_BYTES[encoding],
    // Streaming avoids a shortcut in some Node versions that decodes this encoding as Latin-1.
    decode: (bytes) => decoder.decode(bytes, { stream: encoding === 'windows-1252' }),
  };
}

/** Without a mark, UTF-16 shows in the zero byte of each digit, separator and Latin letter. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 512);
  const zeros = [0, 0];
  start.forEach((byte, i) => byte === 0 && zeros[i % 2]++);
  const shows = (high: number): boolean =>
    zeros[high] > start.length / 8 && zeros[high] > 8 * zeros[1 - high];
  if (shows(1)) return 'utf-16le';
  return shows(0) ? 'utf-16be' : undefined;
}

function isUtf8(pieces: Iterable<Uint8Array>): boolean {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    for (const piece of pieces) decoder.decode(piece);
    return true;
  } catch (error) {
    if (error instanceof TypeError) return false;
    throw error;
  }
}

/** The length of the UTF-8 sequence at a byte beyond ASCII, or 0 if there is none. */
function sequenceAt(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead >= 0xf5) return 0;
  const length = 2 + Number(lead >= 0xe0) + Number(lead >= 0xf0);
  for (let i = 1; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return length;
}

function isMostlyUtf8(bytes: Uint8Array): boolean {
  let lead = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80) continue;
    const length = sequenceAt(bytes, at);
    lead += length ? 1 : -1;
    if (length) at += length - 1;
  }
  return lead > 0;
}

/** UTF-8, with each stray byte taken as Windows-1252. */
function decodeMixed(bytes: Uint8Array): string {
  const utf8 = labelled('utf-8');
  const western = labelled('windows-1252');
  let text = '';
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const length = bytes[at] < 0x80 ? 1 : sequenceAt(bytes, at);
    if (length > 0) at += length;
    else {
      text += utf8.decode(bytes.subarray(start, at)) + western.decode(bytes.subarray(at, at + 1));
      at++;
      start = at;
    }
  }
  return text + utf8.decode(bytes.subarray(start));
}

const SAMPLE_WORDS = 2000;
const LONGEST_WORD = 40;

/** What other code pages look like when they are read as Windows-1252, and Western languages do not. */
const GARBLED = [
  // Bytes that it leaves unassigned, and signs that hardly anyone types.
  /[\x80-\x9fƒˆ˜¤¦¨¬¯¸]/,
  // Another script: three different signs in a row, or a word of two letters with no plain one.
  /([^\0-\x7f])(?!\1)([^\0-\x7f])(?!\2)[^\0-\x7f]/,
  /^(?![áéíóúàÀÁÉþÞ])[À-ÿ][^\0-\x7f]$/,
  // A sign in the place of a letter, as in Bia³ystok.
  /[a-zÀ-ÿ][‚„†‡‰‹›¡¢£¥§©«±³¶¹»¼½¾¿÷][a-zÀ-ÿ]/i,
  // A capital in the place of a small letter, as in Mac Roman's ZŸrich.
  /[a-zA-Z][ŠŒŽŸÀ-Þ][a-z]|[a-z][ŠŒŽŸÀ-Þ]$/,
];

function isWestern(bytes: Uint8Array, western: Encoding): boolean {
  const inWord = (byte: number): boolean =>
    (byte >= 0x80 && byte !== 0xa0) || ((byte | 32) >= 97 && (byte | 32) <= 122);
  let words = 0;
  let garbled = 0;
  for (let at = 0; at < bytes.length && words < SAMPLE_WORDS; at++) {
    if (bytes[at] < 0x80 || !inWord(bytes[at])) continue;
    let start = at;
    while (inWord(bytes[start - 1]) && at - start < LONGEST_WORD) start--;
    while (inWord(bytes[at]) && at - start < 2 * LONGEST_WORD) at++;
    const word = western.decode(bytes.subarray(start, at));
    words++;
    if (GARBLED.some((sign) => sign.test(word))) garbled++;
  }
  return garbled <= words / 5;
}

/** Writes bytes beyond ASCII as escapes. The no-break space stays: it is the same in most code pages, and groups digits. */
function escaping(western: Encoding): Encoding {
  const high = western.decode(Uint8Array.from({ length: 128 }, (_, i) => 128 + i));
  const escapes = new Map([...high].map((sign, i) => [sign, `\\x${(128 + i).toString(16).toUpperCase()}`]));
  return {
    isUnknown: true,
    decode: (bytes) => western.decode(bytes).replace(/[^\0-\x7f\xa0]/g, (sign) => escapes.get(sign) ?? sign),
  };
}

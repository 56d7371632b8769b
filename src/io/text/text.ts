import { encodingOf, type Encoding } from './encoding.js';
import { checkLimit } from '../limits.js';
import { checkHeap } from '../memory.js';
import { refuseForeignText } from '../signatures.js';

const PIECE_BYTES = 2 ** 19;
const LF = 10;
const CR = 13;

/** Follows a CR that ends a line alone. It is white space, and no text has it, so a quoted cell can be restored. */
export const ADDED_LINE_FEED = '\ufeff\n';

/** A file's text, in which every line ends with "\n". It is decoded in pieces, since no string holds a large file. */
export class TextFile {
  readonly byteLength: number;
  readonly encoding: Encoding;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array, label?: string) {
    this.#bytes = bytes;
    this.byteLength = bytes.length;
    this.encoding = encodingOf(bytes, cutAtLines(bytes), label);
    refuseForeignText(this.encoding.decode(bytes.subarray(0, 4096)));
  }

  /** Whole lines, with the byte that they reach. With `keepsCr`, each CR stays, before its line's "\n". */
  *pieces(keepsCr = false): Generator<{ text: string; end: number }> {
    let end = 0;
    let isFenced = false;
    for (const piece of cutAtLines(this.#bytes, this.encoding.lowByte)) {
      let text = this.encoding.decode(piece);
      if (text.includes('\r'))
        text = keepsCr
          ? text.replace(/\r(?![\r\n])/g, `\r${ADDED_LINE_FEED}`)
          : text.replace(/\r+\n?/g, '\n');
      // Fixed-width exports pad with NUL, and DOS ends a file with Ctrl-Z.
      if (text.includes('\0')) text = text.replaceAll('\0', '');
      const isFirst = end === 0;
      end += piece.length;
      const isLast = end === this.byteLength;
      if (isLast && text.endsWith('\x1a')) text = text.slice(0, -1);
      // Text copied from a chat or a README comes in a code fence.
      if (isFirst && FENCE.test(text)) {
        isFenced = true;
        text = text.replace(FENCE, '\n');
      }
      if (isLast && isFenced && text.trimEnd().endsWith('```')) text = text.trimEnd().slice(0, -3);
      yield { text, end };
    }
  }

  whole(): string {
    checkLimit('stringBytes', this.byteLength / (this.encoding.lowByte === undefined ? 1 : 2));
    // The pieces, and then all of them joined.
    checkHeap(2 * this.byteLength);
    return Array.from(this.pieces(), ({ text }) => text).join('');
  }

  /** An upper bound on the number of lines that are not empty. */
  countLines(): number {
    const bytes = this.#bytes;
    let lines = 1;
    for (const lineEnd of [LF, CR]) {
      for (let at = bytes.indexOf(lineEnd); at >= 0; at = bytes.indexOf(lineEnd, at + 1))
        if (!isLineEnd(bytes[at + (this.encoding.lowByte === undefined ? 1 : 2)])) lines++;
    }
    return lines;
  }
}

const FENCE = /^```\w*[^\S\n]*\n/;

const isLineEnd = (unit: number): boolean => unit === LF || unit === CR;

/** Cuts after line ends, whose bytes are part of no other character in any encoding but UTF-16. */
function* cutAtLines(bytes: Uint8Array, lowByte?: 0 | 1): Generator<Uint8Array> {
  const step = lowByte === undefined ? 1 : 2;
  const unitAt = (at: number): number =>
    lowByte === undefined ? bytes[at] : bytes[at + lowByte] | (bytes[at + 1 - lowByte] << 8);
  const endsLine = (at: number): boolean =>
    unitAt(at) === LF || (unitAt(at) === CR && !isLineEnd(unitAt(at + step)));
  for (let start = 0; start < bytes.length;) {
    let end = start + PIECE_BYTES;
    while (end < bytes.length && !endsLine(end - step)) end += step;
    checkLimit('stringBytes', (Math.min(end, bytes.length) - start) / step);
    if (end - start > 2 * PIECE_BYTES) checkHeap(2 * (end - start));
    yield bytes.subarray(start, end);
    start = end;
  }
}

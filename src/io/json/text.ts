// Parses JSON and JSON Lines, also as Python writes them and as people edit them.
import { messageOf, quote } from '../../core/errors.js';
import type { TaskOptions } from '../../core/task.js';
import { NOT_UNICODE, UNKNOWN_ENCODING } from '../text/encoding.js';
import { cutShort } from '../file-error.js';
import type { FileOptions } from '../file-options.js';
import { checkLimit } from '../limits.js';
import { checkHeap, freeHeap, isCapped } from '../memory.js';
import { reportAndPause } from '../source.js';
import { TextFile } from '../text/text.js';

export interface Json {
  /** JSON Lines give an array. */
  value: unknown;
  /** What `value` was parsed from, unless that was JSON Lines. */
  text?: string;
  hasUnknownEncoding?: boolean;
}

type Read = (text: string) => unknown;

// Every pattern matches strings too, so that nothing inside one is touched. An open one runs to the end.
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"?/.source;
const COMMENT = /\/\/.*|\/\*[^]*?(?:\*\/|$)/.source;
const COMMENTS = new RegExp(`(${STRING})|${COMMENT}`, 'g');
const NON_STANDARD = new RegExp(`${STRING}|-?\\bNaN\\b|\\bInfinity\\b|,(?=\\s*[\\]}])`, 'g');
const BRACKETS = new RegExp(`${STRING}|[[\\]{}]`, 'g');
const KEYS_AND_BRACKETS = new RegExp(`(${STRING})(\\s*:)?|${COMMENT}|[[\\]{}]`, 'g');
const LONG_INTEGER = /:\s*(-?\d{16,19})(?=\s*[,}])/;
const LONG_INTEGERS = new RegExp(`${STRING}|${LONG_INTEGER.source}`, 'g');
/** Marks an integer that was put in quotes. It is a noncharacter, which Unicode keeps for such use. */
const MARK = '\ufdd0';

/** In `rows`, integers that a float64 would round become bigints, since they are identifiers. */
export async function parseJson(
  bytes: Uint8Array,
  file: FileOptions,
  options: TaskOptions,
  holds: 'rows' | 'settings',
): Promise<Json> {
  const text = new TextFile(bytes, file.encoding);
  const isLines = file.format === 'jsonl' || startsAsLines(text);
  const { isUnknown } = text.encoding;
  if (isUnknown && holds === 'settings') throw new Error(NOT_UNICODE);
  const read = isUnknown ? parseIllegible : (piece: string): unknown => parse(piece, holds === 'rows');
  if (isLines) return { value: await parseLines(text, read, options), hasUnknownEncoding: isUnknown };
  const whole = text.whole();
  checkParsedSize(whole);
  return {
    value: parseWhole(whole, read),
    text: isUnknown ? withEscapesKept(whole) : whole,
    hasUnknownEncoding: isUnknown,
  };
}

/** About what V8 takes for an object or an array, and for each value in one. */
const CONTAINER_BYTES = 40;
const VALUE_BYTES = 24;

/** JSON.parse cannot be stopped once it runs out of memory. */
function checkParsedSize(text: string): void {
  if (CONTAINER_BYTES * text.length < freeHeap() && !isCapped()) return;
  let bytes = 0;
  for (let i = 0; i < text.length; i++) {
    const char = text[i];
    if (char === ',') bytes += VALUE_BYTES;
    else if (char === '{' || char === '[') bytes += CONTAINER_BYTES;
  }
  checkHeap(bytes);
}

/** The keys of an object of objects, outer and inner, as the text orders them. Parsing sorts those that are integers. */
export function keysInOrder(text: string): [outer: string[], inner: string[]] {
  const keys = [new Set<string>(), new Set<string>()];
  let depth = 0;
  for (const [token, key, colon] of text.matchAll(KEYS_AND_BRACKETS)) {
    if (colon) keys[depth - 1]?.add(key);
    else if (token.length === 1) depth += '[{'.includes(token) ? 1 : -1;
  }
  const [outer, inner] = keys.map((quoted) => [
    ...new Set([...quoted].map((key) => JSON.parse(key) as string)),
  ]);
  return [outer, inner];
}

const withEscapesKept = (text: string): string => text.replace(/\\x(?=[89A-F][\dA-F])/g, '\\$&');

/** Its bytes beyond ASCII are written as \xC1. In some code pages a character may end in a backslash, which breaks its string. */
function parseIllegible(text: string): unknown {
  try {
    return parse(withEscapesKept(text), true);
  } catch (cause) {
    throw cause instanceof SyntaxError ? new Error(UNKNOWN_ENCODING, { cause }) : cause;
  }
}

/** A whole object on the first line, and another after it. */
function startsAsLines(text: TextFile): boolean {
  let lines: string[] = [];
  for (const piece of text.pieces()) {
    lines = lines.concat(piece.text.split('\n').filter(isContent));
    if (lines.length > 0 && !/^\{.*\},?$/s.test(lines[0].trim())) return false;
    if (lines.length > 1) return depthAfter(lines[0]) === 0;
  }
  return false;
}

const isContent = (line: string): boolean => !/^\s*(\/\/|$)/.test(line);

async function parseLines(text: TextFile, read: Read, options: TaskOptions): Promise<unknown[]> {
  checkLimit('rows', text.countLines() - 1);
  const rows: unknown[] = [];
  let linesBefore = 0;
  for (const piece of text.pieces()) {
    const lines = piece.text.split('\n');
    lines.forEach((line, i) => {
      if (!isContent(line)) return;
      try {
        rows.push(read(line.trimEnd().replace(/,$/, '')));
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        const place = `line ${linesBefore + i + 1}`;
        const isLast = piece.end === text.byteLength && !lines.slice(i + 1).some(isContent);
        if (isLast && depthAfter(line) > 0) throw cutShort(`the JSON in ${place} never ends`);
        throw new Error(`${place} is not JSON: ${quote(line)}.`, { cause: error });
      }
    });
    linesBefore += lines.length - 1;
    await reportAndPause(options, piece.end, text.byteLength);
  }
  return rows;
}

function parseWhole(text: string, read: Read): unknown {
  try {
    return read(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    if (depthAfter(text) > 0) throw cutShort('its JSON never ends');
    const position = /position (\d+)/.exec(error.message)?.[1];
    const place = position ? ` in line ${text.slice(0, Number(position)).split('\n').length}` : '';
    throw new Error(`its JSON has a fault${place}: ${messageOf(error)}.`, { cause: error });
  }
}

function parse(text: string, rows: boolean): unknown {
  const parseStrict = rows && LONG_INTEGER.test(text) ? parseExactly : JSON.parse;
  try {
    return parseStrict(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    return parseStrict(toStrictJson(text));
  }
}

function parseExactly(text: string): unknown {
  const marked = text.replace(LONG_INTEGERS, (token, digits?: string) =>
    digits && !Number.isSafeInteger(Number(digits)) ? `:"${MARK}${digits}"` : token,
  );
  return JSON.parse(marked, (_, value) =>
    typeof value === 'string' && value[0] === MARK && /^.-?\d+$/.test(value) ? BigInt(value.slice(1)) : value,
  );
}

/** Replaces comments, trailing commas, NaN and Infinity. Line breaks stay, so that an error has the right line number. */
function toStrictJson(text: string): string {
  const replacements: Record<string, string> = {
    ',': ' ',
    Infinity: '1e999999',
    NaN: 'null',
    '-NaN': 'null',
  };
  return text
    .replace(COMMENTS, (token, string?: string) => string ?? token.replace(/./g, ' '))
    .replace(NON_STANDARD, (token) => (token[0] === '"' ? token : replacements[token]));
}

/** How many brackets are open at the end. */
function depthAfter(text: string): number {
  let depth = 0;
  for (const [token] of text.matchAll(BRACKETS)) if (token[0] !== '"') depth += '[{'.includes(token) ? 1 : -1;
  return depth;
}

// Reads parts of a file on a server, and notices if it changes meanwhile.
import { throwIfAborted } from '../core/errors.js';
import { FileError } from './file-error.js';
import { checkStatus, discard, lengthOf, PassingFault, readBody, request, retrying } from './http.js';
import type { RangeReader } from './range-reader.js';

/** A file that cannot be read by ranges is fetched whole, if it is no larger than this. */
const MAX_WHOLE = 2 ** 26;
const FIRST_BYTES = 8;
const [PARTIAL, FORBIDDEN, BEYOND_END] = [206, 403, 416];

const NO_RANGES = 'its server does not answer range requests.';
const BAD_RANGES =
  'its ranges cannot be read. Store it without a Content-Encoding, and let other origins send the Range header.';
const NO_SIZE =
  'its server does not tell its size. It must send Content-Range, and name that in Access-Control-Expose-Headers.';

type Address = string | URL;

/** Without an `end`, the rest of the file. */
const requestRange = (
  address: Address,
  [start, end]: [number, number?],
  init: Pick<RequestInit, 'signal' | 'method'>,
): Promise<Response> =>
  request(address, { ...init, headers: { range: `bytes=${start}-${end === undefined ? '' : end - 1}` } });

/** NaN for what Content-Range leaves open. Another origin may hide all of it. */
function rangeOf({ headers }: Response): { start: number; size: number } {
  const range = headers.get('content-range') ?? '';
  return { start: Number(/ (\d+)-/.exec(range)?.[1]), size: Number(/\/(\d+)$/.exec(range)?.[1]) };
}

/** The header that shows two answers to be of different files, if any does. */
function changeBetween(first: Response, later: Response): string | undefined {
  if (Math.abs(rangeOf(first).size - rangeOf(later).size) > 0) return 'size';
  // Copies on several servers may share an ETag and differ in their times, so the ETag decides where there is one.
  for (const name of ['ETag', 'Last-Modified']) {
    const [before, now] = [first, later].map(({ headers }) => headers.get(name)?.replace(/^W\//, ''));
    if (before && now) return before === now ? undefined : name;
  }
  return undefined;
}

const changed = (sign: string): FileError =>
  new FileError('load-failed', `it has changed since it was opened: its ${sign} differs.`);

/** The file is there, but can only be fetched whole. */
export class NoRanges extends FileError {}

/** `problem` says why ranges will not do. */
async function readSmall(response: Response, problem: string, signal?: AbortSignal): Promise<Uint8Array> {
  const checkSize = (size = 0): void => {
    if (size <= MAX_WHOLE) return;
    discard(response);
    throw new NoRanges('load-failed', problem);
  };
  checkSize(lengthOf(checkStatus(response)));
  return readBody(response, { signal, onProgress: ({ loaded }) => checkSize(loaded) });
}

/**
 * For a server that does not show Content-Range. A length may be that of a compressed answer, or of a part, so it
 * counts only if the file ends there. A signed address may allow only GET, whose body is then left unread.
 */
async function findSize(address: Address, signal?: AbortSignal): Promise<number | undefined> {
  const endsAt = async (size: number): Promise<boolean> => {
    const last = await requestRange(address, [size - 1, size + 1], { signal });
    return last.status !== BEYOND_END && (await readBody(last, { signal })).length === 1;
  };
  const head = await requestRange(address, [0], { signal, method: 'HEAD' }).catch(() =>
    throwIfAborted(signal),
  );
  const stated = head?.ok && lengthOf(head);
  if (stated && (await endsAt(stated))) return stated;
  const rest = checkStatus(await requestRange(address, [0], { signal }));
  discard(rest);
  const size = lengthOf(rest);
  return size && (await endsAt(size)) ? size : undefined;
}

async function readRange(
  address: Address,
  first: Response,
  [start, end]: [number, number],
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const response = await requestRange(address, [start, end], { signal });
  try {
    if (response.status === BEYOND_END) throw changed('size');
    if (response.status === FORBIDDEN)
      throw new FileError(
        'load-failed',
        'the server now answers 403. If the address is signed, it may have expired.',
      );
    const change = changeBetween(first, checkStatus(response));
    if (change) throw changed(change);
    const isWhole = start === 0 && lengthOf(response) === end;
    // A cache that has lost the file may send all of it once.
    if (response.status !== PARTIAL && !isWhole)
      throw new PassingFault('its server has stopped answering range requests.');
    if (Math.abs(rangeOf(response).start - start) > 0)
      throw new FileError('load-failed', 'its server answered with another range than was asked for.');
    return await readBody(response, { signal });
  } finally {
    discard(response);
  }
}

const fetchSmall = async (address: Address, problem: string, signal?: AbortSignal): Promise<Uint8Array> =>
  readSmall(await request(address, { signal }), problem, signal);

async function open(address: Address, signal?: AbortSignal): Promise<RangeReader | Uint8Array> {
  const first = await requestRange(address, [0, FIRST_BYTES], { signal });
  // An empty file has no range to give.
  if (first.status === BEYOND_END) {
    discard(first);
    return fetchSmall(address, NO_RANGES, signal);
  }
  if (first.status !== PARTIAL) return readSmall(first, NO_RANGES, signal);
  if ((await readBody(first, { signal })).length !== FIRST_BYTES)
    return fetchSmall(address, BAD_RANGES, signal);
  const size = rangeOf(first).size || (await findSize(address, signal));
  if (!size) return fetchSmall(address, NO_SIZE, signal);
  return {
    size,
    read: (start, end, readSignal) =>
      retrying(() => readRange(address, first, [start, end], readSignal), readSignal, true),
  };
}

/** Gives the bytes themselves of a small file whose server cannot give its parts. */
export async function openAddress(address: Address, signal?: AbortSignal): Promise<RangeReader | Uint8Array> {
  try {
    return await retrying(() => open(address, signal), signal);
  } catch (error) {
    // A browser reports a range that it cannot expand, or may not ask for, as it does a server that is down.
    if (!(error instanceof FileError && error.cause instanceof TypeError)) throw error;
    return fetchSmall(address, BAD_RANGES, signal).catch((second: unknown) => {
      throw second instanceof PassingFault ? error : second;
    });
  }
}

// Requests that outlast a server's passing faults.
import { messageOf, throwIfAborted, unlessAborted } from '../core/errors.js';
import type { TaskOptions } from '../core/task.js';
import { joinBytes } from '../core/util.js';
import { FileError } from './file-error.js';
import { checkLimit } from './limits.js';
import { fetchIfAllowed } from './origins.js';
import { checkMemory } from './memory.js';

/** The waits between tries, each of which is cut by up to half so that readers do not all return at once. */
const BACK_OFF_MS = [100, 300, 900, 2700, 8100];
/** A wrong address fails in the same way as a passing fault, so a server that has not yet answered gets fewer. */
const FIRST_RETRIES = 3;
const MAX_WAIT_MS = 60_000;
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];

/** A failure that another try may not meet. `waitMs` is what the server asked for. */
export class PassingFault extends FileError {
  readonly waitMs?: number;

  constructor(message: string, options: ErrorOptions & { waitMs?: number } = {}) {
    super('load-failed', message, options);
    this.waitMs = options.waitMs;
  }
}

/** An answer that another try would not change. */
export class HttpError extends FileError {
  readonly status: number;

  constructor(message: string, status: number) {
    super('load-failed', message);
    this.status = status;
  }
}

/** Calls `attempt` again after a PassingFault. Set `hasAnswered` if the address is known to be right. */
export async function retrying<T>(
  attempt: () => Promise<T>,
  signal: AbortSignal | undefined,
  hasAnswered = false,
): Promise<T> {
  for (let retries = 0; ; retries++) {
    try {
      return await attempt();
    } catch (error) {
      throwIfAborted(signal);
      if (!(error instanceof PassingFault)) throw error;
      const { message, cause, waitMs } = error;
      const giveUp = (note: string): FileError =>
        new FileError('load-failed', `${message} ${note}`, { cause });
      if (waitMs !== undefined && waitMs > MAX_WAIT_MS)
        throw giveUp(`It asks to be left for ${Math.ceil(waitMs / 1000)} s.`);
      if (retries >= (hasAnswered || waitMs !== undefined ? BACK_OFF_MS.length : FIRST_RETRIES))
        throw giveUp(`It was tried ${retries + 1} times.`);
      await wait(Math.max(waitMs ?? 0, BACK_OFF_MS[retries] * (1 - Math.random() / 2)), signal);
    }
  }
}

function wait(ms: number, signal?: AbortSignal): Promise<unknown> {
  let timer: ReturnType<typeof setTimeout>;
  const waiting = new Promise((resolve) => (timer = setTimeout(resolve, ms)));
  return unlessAborted(waiting, signal).finally(() => clearTimeout(timer));
}

/** Retry-After is a number of seconds or a date. The date is by the server's clock, which may differ from ours. */
export function waitAskedBy({ headers }: Response): number | undefined {
  const asked = headers.get('retry-after') ?? '';
  if (/^\d+(\.\d+)?$/.test(asked)) return 1000 * Number(asked);
  const ms = Date.parse(asked) - (Date.parse(headers.get('date') ?? '') || Date.now());
  return Number.isNaN(ms) ? undefined : ms;
}

export function checkStatus(response: Response): Response {
  if (response.ok) return response;
  discard(response);
  const message = `the server answered ${response.status} ${response.statusText}`.trim() + '.';
  throw PASSING_STATUSES.includes(response.status)
    ? new PassingFault(message, { waitMs: waitAskedBy(response) })
    : new HttpError(message, response.status);
}

/** Frees the connection of an answer whose body is not wanted. */
export const discard = ({ body }: Response): void => void body?.cancel().catch(() => {});

/** A part of an address or a path. A "%" that starts no escape stands for itself. */
export function unescaped(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** `fetch` refuses an address that holds a login, so this moves it into a header. */
export function takeLogin(
  address: URL,
  user = unescaped(address.username),
  password = unescaped(address.password),
): { url: URL; headers: Record<string, string> } {
  const url = Object.assign(new URL(address), { username: '', password: '' });
  if (!user && !password) return { url, headers: {} };
  const login = btoa(String.fromCharCode(...new TextEncoder().encode(`${user}:${password}`)));
  return { url, headers: { authorization: `Basic ${login}` } };
}

/** One try, whatever its status. It goes inside `retrying`, with the reading of its body. */
export async function request(
  address: string | URL,
  init: RequestInit & { headers?: Record<string, string> },
): Promise<Response> {
  const base = globalThis.document?.baseURI ?? globalThis.location?.href;
  // The error that fetch gives would repeat the address, with any token.
  if (!URL.canParse(address, base))
    throw new FileError('load-failed', 'it is no valid address. Outside a page, it must be absolute.');
  const { url, headers } = takeLogin(new URL(address, base));
  return fetchIfAllowed(url, { ...init, headers: { ...headers, ...init.headers } }).catch(
    (cause: unknown) => {
      if (cause instanceof FileError) throw cause;
      // Node gives the reason as a cause. Browsers keep it from the page.
      const reason = messageOf((cause instanceof Error && cause.cause) || cause);
      const message = `the request failed (${reason}). Check the address, the connection, and that the server allows this origin.`;
      throw url.protocol.startsWith('http')
        ? new PassingFault(message, { cause })
        : new FileError('load-failed', message, { cause });
    },
  );
}

/** The length of the body, where the server states it. Content-Length counts compressed bytes. */
export const lengthOf = ({ headers }: Response): number | undefined =>
  headers.has('content-encoding') ? undefined : Number(headers.get('content-length')) || undefined;

export async function readBody(response: Response, options: TaskOptions): Promise<Uint8Array> {
  const total = lengthOf(checkStatus(response));
  const bytes = response.body ? await collect(response.body, total, options) : new Uint8Array();
  // Another origin may hide its Content-Encoding, and compression makes a tiny file longer.
  if (bytes.length < (total ?? 0) && response.type !== 'cors') throw brokeOff(bytes.length, total);
  return bytes;
}

/** Gets a whole file by a plain request, so its server need not know ranges. `address` is where redirects led. */
export function download(
  address: string | URL,
  options: TaskOptions,
): Promise<{ bytes: Uint8Array; address: string | URL }> {
  return retrying(async () => {
    const response = await request(address, { signal: options.signal });
    return {
      bytes: await readBody(response, options),
      address: response.redirected ? response.url : address,
    };
  }, options.signal);
}

function brokeOff(loaded: number, total: number | undefined, cause?: unknown): PassingFault {
  const share = total ? `${loaded} of ${total}` : loaded;
  return new PassingFault(`it was cut short after ${share} bytes.`, { cause });
}

export async function collect(
  stream: ReadableStream<Uint8Array>,
  total: number | undefined,
  { signal, onProgress }: TaskOptions,
): Promise<Uint8Array> {
  const reader = stream.getReader();
  const stop = (): void => void reader.cancel().catch(() => {});
  // The bytes go straight to their place, so that they are not held twice. Any beyond the stated total are kept apart.
  const parts: Uint8Array[] = [];
  let placed = 0;
  let loaded = 0;
  let bytes: Uint8Array;
  signal?.addEventListener('abort', stop);
  try {
    checkLimit('fileBytes', total ?? 0);
    checkMemory(total ?? 0);
    bytes = new Uint8Array(total ?? 0);
    for (;;) {
      throwIfAborted(signal);
      checkLimit('fileBytes', loaded);
      const { done, value } = await reader.read().catch((error: unknown) => {
        throw brokeOff(loaded, total, error);
      });
      if (done) break;
      loaded += value.length;
      if (loaded <= bytes.length) {
        bytes.set(value, placed);
        placed = loaded;
      } else {
        checkMemory(loaded);
        parts.push(value);
      }
      onProgress?.({ phase: 'download', loaded, total });
    }
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
  throwIfAborted(signal);
  return parts.length > 0 ? joinBytes([bytes.subarray(0, placed), ...parts]) : bytes.subarray(0, placed);
}

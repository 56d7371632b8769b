export type ErrorCode =
  | 'invalid-step'
  | 'invalid-view'
  | 'invalid-input'
  | 'invalid-option'
  | 'unknown-column'
  | 'column-type'
  | 'too-large'
  | 'out-of-memory'
  | 'load-failed'
  | 'bad-file'
  | 'query-failed'
  | 'write-failed'
  | 'aborted'
  | 'no-webgpu'
  | 'gpu-failed'
  | 'device-lost'
  | 'diverged'
  | 'destroyed';

/** A password may hold a slash, but digits after the colon are a port. A path may hold an "@". */
const LOGIN = /:\/\/([^\s/?]*|[^\s/:[]*:(?!\d+\b)[^\s@]*)@/g;

export const withoutLogins = (text: string): string => text.replace(LOGIN, '://');

/** Leaves out the login and the query of each address in a text, since those hold passwords and tokens. */
export const withoutSecrets = (text: string): string =>
  withoutLogins(text).replace(/(:\/\/[^\s"'?#]*[?#])[^\s"']+/g, '$1…');

/** Every error that Pixelfold raises. Programs can rely on `code`; the message is for people. */
export class PixelfoldError extends Error {
  override readonly name = 'PixelfoldError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    const shown = withoutSecrets(message);
    // A console prints the cause too, which would repeat the secret.
    super(shown, shown === message ? options : {});
    this.code = code;
  }
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** Leaves our own errors alone, and gives anyone else's a code and a context. */
export function wrapError(error: unknown, code: ErrorCode, context: string): PixelfoldError {
  if (error instanceof PixelfoldError) return error;
  return new PixelfoldError(code, `${context}: ${messageOf(error)}`, { cause: error });
}

export function abortError(signal: AbortSignal | undefined): PixelfoldError {
  return new PixelfoldError('aborted', 'Cancelled by its signal.', { cause: signal?.reason });
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortError(signal);
}

/** Settles as `work` does, or rejects as soon as the signal is aborted, even if the work never settles. */
export function unlessAborted<T>(
  work: Promise<T>,
  signal: AbortSignal | undefined,
  toError: (reason: unknown) => unknown = () => abortError(signal),
): Promise<T> {
  return new Promise((resolve, reject) => {
    const leave = (): void => reject(toError(signal?.reason));
    if (signal?.aborted) leave();
    signal?.addEventListener('abort', leave);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', leave));
  });
}

export function memoryError(where: string, cause: { message: string }): PixelfoldError {
  return new PixelfoldError(
    'out-of-memory',
    `${where} ran out of memory (${cause.message.split('\n')[0]}). Use a smaller view, fewer categories or fewer rows, or release other data.`,
    { cause },
  );
}

/** As V8, SpiderMonkey and JavaScriptCore say it. The second may throw plain text. */
export const isFailedAllocation = (error: unknown): boolean =>
  (!(error instanceof Error) || /^(Range|Internal|DataClone)Error$/.test(error.name)) &&
  /allocation|out of memory|(array|buffer|string) length|string longer than|maximum size exceeded/i.test(
    messageOf(error),
  );

/** The error to give for a failed allocation. Else undefined. */
export const outOfMemory = (error: unknown): PixelfoldError | undefined =>
  isFailedAllocation(error)
    ? memoryError('JavaScript', error instanceof Error ? error : new Error(String(error)))
    : undefined;

export function namingLackOfMemory<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw outOfMemory(error) ?? error;
  }
}

/** A value as a message shows it. */
export function quote(value: unknown): string {
  let text = String(typeof value === 'object' ? Object.prototype.toString.call(value) : value);
  try {
    if (typeof value === 'string' || typeof value === 'object') text = JSON.stringify(value);
  } catch {
    // Cycles and bigints have no JSON, so the type's name has to do.
  }
  // Before it is cut, which could leave a password without the "@" that marks it.
  text = withoutSecrets(text.slice(0, 1e4));
  return text.length > 80 ? `${text.slice(0, 77)}…` : text;
}

/** The cure for a wrong name: the nearest known one, or else the list. */
export function suggest(name: unknown, known: readonly string[]): string {
  const simplify = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const typed = simplify(String(name)).slice(0, 100);
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const distance = editDistance(typed, simplify(candidate));
    if (distance < least && distance < typed.length) [nearest, least] = [candidate, distance];
  }
  if (nearest !== undefined) return `Did you mean ${quote(nearest)}?`;
  if (known.length === 0) return 'There are none.';
  return `Choose from ${known.slice(0, 24).map(quote).join(', ')}${known.length > 24 ? ', …' : '.'}`;
}

/** Insertions, deletions, substitutions and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const substitution = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        substitution,
        row[j - 1] + 1,
        rows[i - 1][j] + 1,
        swapped ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}

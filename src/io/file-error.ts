import { isFailedAllocation, messageOf, PixelfoldError, type ErrorCode } from '../core/errors.js';

/** A reader's error, whose message lacks the file's name. `fetchAndDecode` adds that. */
export class FileError extends Error {
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The cure for a file that is too large. */
export const IN_PARTS = 'Parquet and Arrow can be read in parts, with streamSource or --stream.';

/** Gives a code to whatever was thrown. `explain` rewords what a library said. */
export function toFileError(
  error: unknown,
  code: ErrorCode,
  explain = (message: string): string => message,
): FileError | PixelfoldError {
  if (error instanceof FileError || error instanceof PixelfoldError) return error;
  const message = messageOf(error);
  // Sizes are checked against the limits first, so a length that no array can have was read from damaged bytes.
  return isFailedAllocation(error) && !/(array|buffer) length/i.test(message)
    ? new FileError('too-large', `it does not fit in memory (${message}). ${IN_PARTS}`, { cause: error })
    : new FileError(code, explain(message), { cause: error });
}

export const cutShort = (sign: string): FileError =>
  new FileError('bad-file', `${sign}, so it was probably cut short.`);

/** Whatever fails inside a binary format shows that the file is unsound, whichever library notices. */
export function unlessDamaged<T>(format: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw asDamage(format, error);
  }
}

export const asDamage = (format: string, error: unknown): Error =>
  toFileError(
    error,
    'bad-file',
    (message) => `the ${format} file is damaged (${message.replace(/\.$/, '')}).`,
  );

import { throwIfAborted } from '../../core/errors.js';
import { toFileError } from '../file-error.js';
import { checkExpansion, checkLimit } from '../limits.js';
import { checkMemory } from '../memory.js';

/** A browser expands all that it is given at once, which for this much is at most 66 MB. */
const SLICE_BYTES = 2 ** 16;

export const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** The expanded bytes, in parts. */
export async function gunzip(bytes: Uint8Array, signal?: AbortSignal): Promise<Uint8Array[]> {
  const { readable, writable } = new DecompressionStream('gzip');
  const parts: Uint8Array[] = [];
  let consumed = 0;
  let expanded = 0;
  const writeAll = async (): Promise<void> => {
    const writer = writable.getWriter();
    while (consumed < bytes.length) {
      const slice = new Uint8Array(bytes.subarray(consumed, consumed + SLICE_BYTES));
      consumed += SLICE_BYTES;
      await writer.write(slice);
    }
    await writer.close();
  };
  // A failure to write also fails the reader, which reports it.
  writeAll().catch(() => {});
  const reader = readable.getReader();
  try {
    for (let next; !(next = await reader.read()).done;) {
      throwIfAborted(signal);
      expanded += next.value.length;
      checkLimit('fileBytes', expanded);
      checkExpansion(consumed, expanded);
      checkMemory(expanded);
      parts.push(next.value);
    }
    return parts;
  } catch (error) {
    reader.cancel().catch(() => {});
    throw toFileError(error, 'bad-file', () => 'its gzip data is damaged or was cut short.');
  }
}

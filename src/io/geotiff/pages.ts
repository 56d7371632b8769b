import { joinBytes } from '../../core/util.js';
import { cutShort } from '../file-error.js';
import type { PieceCache } from '../grid/cache.js';
import type { RangeReader } from '../ranges.js';

/** Rounds small reads out to pages, so that tags, offsets and thin strips do not each cost a request. */
export function paged(file: RangeReader, cache: PieceCache, pageBytes: number): RangeReader {
  const page = (index: number, signal?: AbortSignal): Promise<Uint8Array> =>
    cache.get(
      `page ${pageBytes} ${index}`,
      (own) => file.read(index * pageBytes, Math.min((index + 1) * pageBytes, file.size), own),
      ({ length }) => length,
      signal,
    );
  return {
    size: file.size,
    async read(start, end, signal) {
      if (!(start < end && end <= file.size)) throw cutShort('it points beyond its end');
      if (end - start > pageBytes) return file.read(start, end, signal);
      const first = Math.floor(start / pageBytes);
      const indexes = end > (first + 1) * pageBytes ? [first, first + 1] : [first];
      const pages = await Promise.all(indexes.map((index) => page(index, signal)));
      const from = start - first * pageBytes;
      return (pages.length > 1 ? joinBytes(pages) : pages[0]).subarray(from, from + end - start);
    },
  };
}

import type { DecodeOptions } from '../decode-options.js';
import { discard, readBody, request, retrying } from '../http.js';
import type { FileSource } from '../source.js';

/** The path of the file that lies beside a .shp file, with an extension in the same case. */
export const sidecarPath = (path: string, extension: string): string =>
  path.slice(0, -3) + (path.endsWith('SHP') ? extension.toUpperCase() : extension);

/** For the address of a .shp file, reads the files beside it. Any other source has none. */
export function sidecarsOf(source: FileSource, signal?: AbortSignal): DecodeOptions['readSidecar'] {
  const address = typeof source === 'string' || source instanceof URL ? String(source) : '';
  const [, path, query] = /^([^?#]*\.shp)($|[?#].*)/is.exec(address) ?? [];
  if (!path) return undefined;
  const read = async (extension: string): Promise<Uint8Array | undefined> => {
    const response = await request(sidecarPath(path, extension) + query, { signal });
    // For a file that is not there, S3 answers 403, and the server of a single-page app sends its page.
    const isAbsent =
      [403, 404].includes(response.status) ||
      (response.ok && response.headers.get('content-type')?.startsWith('text/html'));
    if (!isAbsent) return readBody(response, { signal });
    discard(response);
    return undefined;
  };
  return (extension) => retrying(() => read(extension), signal);
}

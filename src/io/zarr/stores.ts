// Where a Zarr store's files lie: on a server, in a zip, or in a folder.
import { download, HttpError } from '../http.js';
import { openRanges, type RangeReader, type StreamFile } from '../ranges.js';

/** A folder of files. Paths have slashes, and none at the start. */
export interface Folder {
  /** What error messages call it. */
  name?: string;
  /** Undefined if there is no such file. */
  open(path: string): StreamFile | undefined | Promise<StreamFile | undefined>;
  /** The names of the files and folders in one of its folders. "" is the top. */
  list?(path: string): string[] | Promise<string[]>;
}

export interface Store {
  /** Undefined if there is no such file. */
  read(path: string, signal?: AbortSignal): Promise<Uint8Array | undefined>;
  open(path: string, signal?: AbortSignal): Promise<RangeReader | undefined>;
  list?: Folder['list'];
}

export const MARKERS = ['zarr.json', '.zmetadata', '.zgroup', '.zarray'];

const isMetadata = (path: string): boolean => /(^|\/)(zarr\.json|\.z\w+)$/.test(path);

/** Any query, such as a signature, goes with every request. */
export function httpStore(address: URL): Store {
  const root = address.pathname.replace(/\/(zarr\.json|\.z(metadata|group|array|attrs))?$/, '');
  const at = (path: string): URL =>
    Object.assign(new URL(address), {
      pathname: `${root}/${path.split('/').map(encodeURIComponent).join('/')}`,
    });
  // S3 answers 403 for a missing file. That will do in the search for metadata, but a chunk that is refused is not empty.
  const unlessMissing = (path: string) => (error: unknown) => {
    const status = error instanceof HttpError && error.status;
    if (status === 404 || (status === 403 && isMetadata(path))) return undefined;
    throw error;
  };
  return {
    read: (path, signal) => download(at(path), { signal }).then(({ bytes }) => bytes, unlessMissing(path)),
    open: (path, signal) => openRanges(at(path), signal).catch(unlessMissing(path)),
  };
}

export function folderStore(folder: Folder): Store {
  const open: Store['open'] = async (path, signal) => {
    // Names come from the store's metadata, and must not lead out of it.
    const file = path.split(/[\\/]/).includes('..') ? undefined : await folder.open(path);
    return file === undefined ? undefined : openRanges(file, signal);
  };
  return {
    open,
    async read(path, signal) {
      const file = await open(path, signal);
      return file?.read(0, file.size, signal);
    },
    list: folder.list?.bind(folder),
  };
}

/** The store's top is the highest folder with Zarr's metadata in it. Undefined if there is none. */
export function folderOf(files: Map<string, () => StreamFile | Promise<StreamFile>>): Folder | undefined {
  const paths = [...files.keys()].filter((path) => !path.startsWith('__MACOSX/'));
  const tops = paths.flatMap((path) => {
    const top = path.slice(0, path.lastIndexOf('/') + 1);
    return MARKERS.includes(path.slice(top.length)) ? top : [];
  });
  const [top] = tops.sort((a, b) => a.length - b.length);
  if (top === undefined) return undefined;
  return {
    name: top.slice(0, -1) || undefined,
    open: (path) => files.get(top + path)?.(),
    list(path) {
      const prefix = top + (path && `${path}/`);
      const within = tops.filter((each) => each.startsWith(prefix) && each !== prefix);
      return [...new Set(within.map((each) => each.slice(prefix.length).split('/')[0]))];
    },
  };
}

// Elements that name the same file share one download of it.
import type { DecodeOptions } from '../../io/decode-options.js';
import type { FileOptions } from '../../io/file-options.js';
import { isGridFile, openAny, type AnySource } from '../../io/load-any.js';
import { throwIfAborted } from '../../core/errors.js';
import type { Progress } from '../../core/task.js';
import { remember } from '../../core/util.js';
import { isManifest, pyramidSource } from '../../sources/pyramid-source.js';

export type Listener = Required<Omit<DecodeOptions, 'footer' | 'only' | 'readSidecar'>> & {
  onProgress(progress: undefined): void;
};

interface Download {
  result: Promise<unknown>;
  controller: AbortController;
  listeners: Set<Listener>;
}

const QUIET_MS = 300;

const openManifest = (source: AnySource, { signal }: DecodeOptions): Promise<unknown> =>
  pyramidSource(source as string, { signal });

/** By file options, and then by source. */
const downloads = new Map<string, Map<unknown, Download>>();

/** Layers with the same source share one download, which stops when the last of them aborts its `signal`. */
export async function loadShared(
  source: AnySource,
  options: FileOptions,
  listener: Listener,
): Promise<unknown> {
  // All slices of a grid file share it.
  const { variable, select, ...file } = options;
  throwIfAborted(listener.signal);
  const byKey = remember(downloads, JSON.stringify(file), () => new Map<unknown, Download>());
  const isAddress = typeof source === 'string' || source instanceof URL;
  const key =
    isAddress && URL.canParse(source, document.baseURI) ? new URL(source, document.baseURI).href : source;
  const forget = (download: Download): unknown => byKey.get(key) === download && byKey.delete(key);
  const download = remember(byKey, key, () => {
    const controller = new AbortController();
    const listeners = new Set<Listener>();
    const result = (isManifest(source) ? openManifest : openAny)(source, {
      ...file,
      signal: controller.signal,
      onProgress: (progress) => listeners.forEach(({ onProgress }) => onProgress(progress)),
      onPartial: (table) => listeners.forEach(({ onPartial }) => onPartial(table)),
      // Read when decoding starts, by when the page's other layers have joined.
      get first() {
        return [...listeners].flatMap(({ first }) => first);
      },
    });
    result.catch(() => forget(download));
    return { result, controller, listeners };
  }) as Download;
  download.listeners.add(listener);
  listener.signal.addEventListener('abort', () => {
    download.listeners.delete(listener);
    if (download.listeners.size > 0) return;
    download.controller.abort();
    forget(download);
  });
  const opened = await download.result;
  if (!isGridFile(opened)) return opened;
  // Under a slider, a progress bar for each slice would flicker.
  const quietUntil = performance.now() + QUIET_MS;
  const onProgress = (progress: Progress): unknown =>
    performance.now() > quietUntil && listener.onProgress(progress);
  listener.onProgress(undefined);
  return opened.read({ variable, select, signal: listener.signal, onProgress });
}

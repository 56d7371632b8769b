// Elements that name the same file share one download of it.
import type { DecodeOptions } from '../../io/decode-options.js';
import type { FileOptions } from '../../io/file-options.js';
import { loadAny } from '../../io/load-any.js';
import type { FileSource } from '../../io/source.js';
import { throwIfAborted } from '../../core/errors.js';
import { remember } from '../../core/util.js';

export type Listener = Required<Omit<DecodeOptions, 'footer' | 'only' | 'readSidecar'>>;

interface Download {
  result: Promise<unknown>;
  controller: AbortController;
  listeners: Set<Listener>;
}

/** By file options, and then by source. */
const downloads = new Map<string, Map<unknown, Download>>();

/** Layers with the same source share one download, which stops when the last of them aborts its `signal`. */
export function loadShared(source: FileSource, file: FileOptions, listener: Listener): Promise<unknown> {
  throwIfAborted(listener.signal);
  const byKey = remember(downloads, JSON.stringify(file), () => new Map<unknown, Download>());
  const isAddress = typeof source === 'string' || source instanceof URL;
  const key =
    isAddress && URL.canParse(source, document.baseURI) ? new URL(source, document.baseURI).href : source;
  const forget = (download: Download): unknown => byKey.get(key) === download && byKey.delete(key);
  const download = remember(byKey, key, () => {
    const controller = new AbortController();
    const listeners = new Set<Listener>();
    const result = loadAny(source, {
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
  return download.result;
}

// What all plots on a page share: one engine, and one copy of each file.
import type { Progress, Source, TaskOptions } from '../data/read/source.js';
import { remember } from '../data/util.js';
import { createEngine, type Engine } from '../engine/engine.js';

let engine: Promise<Engine> | undefined;

export function sharedEngine(): Promise<Engine> {
  if (!engine) {
    engine = createEngine();
    engine.catch(() => (engine = undefined));
  }
  return engine;
}

const holders = new Map<unknown, number>();

/** Keeps an input's columns on the GPU until the function that this returns is called by its last holder. */
export function holdInput(input: unknown): () => void {
  holders.set(input, (holders.get(input) ?? 0) + 1);
  return () => {
    const left = (holders.get(input) ?? 1) - 1;
    if (left > 0) return void holders.set(input, left);
    holders.delete(input);
    // An input that fails here was never uploaded, and its plot has said why.
    engine?.then((running) => running.releaseUnshared(input, [...holders.keys()])).catch(() => {});
  };
}

export type Loader = (source: Source, options: TaskOptions) => Promise<unknown>;

interface Download {
  result: Promise<unknown>;
  controller: AbortController;
  listeners: Set<(progress: Progress) => void>;
}

const downloads = new Map<Loader, Map<unknown, Download>>();

/** Layers with the same source share one download, which stops when the last of them aborts its `signal`. */
export function loadShared(
  load: Loader,
  source: Source,
  { signal, onProgress }: Required<TaskOptions>,
): Promise<unknown> {
  const byKey = remember(downloads, load, () => new Map<unknown, Download>());
  const isAddress = typeof source === 'string' || source instanceof URL;
  const key =
    isAddress && URL.canParse(source, document.baseURI) ? new URL(source, document.baseURI).href : source;
  const forget = (download: Download): unknown => byKey.get(key) === download && byKey.delete(key);
  const download = remember(byKey, key, () => {
    const controller = new AbortController();
    const listeners: Download['listeners'] = new Set();
    const result = load(source, {
      signal: controller.signal,
      onProgress: (progress) => listeners.forEach((tell) => tell(progress)),
    });
    result.catch(() => forget(download));
    return { result, controller, listeners };
  }) as Download;
  download.listeners.add(onProgress);
  signal.addEventListener('abort', () => {
    download.listeners.delete(onProgress);
    if (download.listeners.size > 0) return;
    download.controller.abort();
    forget(download);
  });
  return download.result;
}

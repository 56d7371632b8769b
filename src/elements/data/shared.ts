// What all plots on a page share: one engine, and one copy of each file.
import { signal } from '@preact/signals-core';
import type { DecodeOptions } from '../../io/decode-options.js';
import type { FileOptions } from '../../io/file-options.js';
import { loadAny } from '../../io/loaders.js';
import type { FileSource } from '../../io/source.js';
import { remember } from '../../core/util.js';
import { createEngine } from '../../engine/create-engine.js';
import type { Engine } from '../../engine/engine.js';

/** How often the engine has replaced a lost device. Each time, all canvases must be drawn again. */
export const recoveries = signal(0);

let engine: Promise<Engine> | undefined;

export function sharedEngine(): Promise<Engine> {
  if (!engine) {
    engine = createEngine();
    engine.then(
      (running) => running.onRecovered(() => recoveries.value++),
      () => (engine = undefined),
    );
  }
  return engine;
}

const holders = new Map<unknown, number>();

/** Keeps an input's columns on the GPU until its last holder has aborted its `signal`. */
export function holdInput(input: unknown, signal: AbortSignal): void {
  holders.set(input, (holders.get(input) ?? 0) + 1);
  signal.addEventListener('abort', () => {
    const left = (holders.get(input) ?? 1) - 1;
    if (left > 0) return void holders.set(input, left);
    holders.delete(input);
    // An input that fails here was never uploaded, and its plot has said why.
    engine?.then((running) => running.releaseUnshared(input, [...holders.keys()])).catch(() => {});
  });
}

export const isFile = (value: unknown): value is FileSource =>
  typeof value === 'string' ||
  ArrayBuffer.isView(value) ||
  [URL, Blob, Response, ArrayBuffer].some((kind) => value instanceof kind);

type Listener = Required<Omit<DecodeOptions, 'footer'>>;

interface Download {
  result: Promise<unknown>;
  controller: AbortController;
  listeners: Set<Listener>;
}

/** By file options, and then by source. */
const downloads = new Map<string, Map<unknown, Download>>();

/** Layers with the same source share one download, which stops when the last of them aborts its `signal`. */
export function loadShared(source: FileSource, file: FileOptions, listener: Listener): Promise<unknown> {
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

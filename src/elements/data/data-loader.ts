import { effect, untracked } from '@preact/signals-core';
import { LiveTable, type Rows } from '../../core/table/live/live-table.js';
import type { FileOptions } from '../../io/file-options.js';
import type { AnySource } from '../../io/load-any.js';
import type { Progress } from '../../core/task.js';
import { wrapError, type PixelfoldError } from '../../core/errors.js';
import { loadPart } from '../../core/on-demand.js';
import type { DataSource } from '../../core/data-source.js';
import { DeviceFields } from '../../core/device-fields.js';
import { checkInput } from '../../core/input.js';
import { holdInput } from './engine.js';
import type { Listener } from './downloads.js';

let downloads: typeof import('./downloads.js') | undefined;

/** Once its code is loaded, this joins a shared download at once: before the caller leaves its earlier one. */
async function download(source: AnySource, file: FileOptions, listener: Listener): Promise<unknown> {
  downloads ??= await loadPart(() => import('./downloads.js'));
  return downloads.loadShared(source, file, listener);
}

/** What an element asks for with `src`, `data`, `window` and its file options. */
export interface DataRequest {
  src?: AnySource;
  file?: FileOptions;
  data?: unknown;
  window?: number;
}

export interface Consumer {
  requestUpdate(): void;
  /** A file's columns of these names are decoded first. */
  readonly wanted: string[];
}

const isSameData = (a: DataRequest, b: DataRequest | undefined): boolean =>
  b !== undefined &&
  a.src === b.src &&
  a.data === b.data &&
  JSON.stringify(a.file) === JSON.stringify(b.file);

/** An element's data: given, on its way, live or failed. Nothing is loaded until a consumer opens it. */
export class DataLoader {
  progress?: Progress;
  error?: PixelfoldError;
  /** Never rejects. */
  loading?: Promise<void>;
  readonly consumers = new Set<Consumer>();
  readonly #request: () => DataRequest;
  #opened?: DataRequest;
  #value?: unknown;
  #live?: LiveTable;
  #unwatch?: () => void;
  /** The table that was made here for a window or for appended rows, and what it began from. */
  #own?: { table: LiveTable; from: DataRequest };
  /** Rows that were appended before the file had come. */
  #waiting: Rows[] = [];
  #download?: AbortController;
  #held = new AbortController();

  /** `request` may throw. */
  constructor(request: () => DataRequest) {
    this.#request = request;
  }

  /** For a live table, its rows as they are now. */
  get value(): unknown {
    const snapshot = this.#live && untracked(() => this.#live?.snapshot);
    if (snapshot && snapshot !== this.#value) this.#hold(snapshot);
    return this.#value;
  }

  get isLive(): boolean {
    return this.#unwatch !== undefined;
  }

  /** Aborted when the value is let go. */
  get signal(): AbortSignal {
    return this.#held.signal;
  }

  /** Follows any change in what the element asks for. The old data stays until some of a new file has come. */
  open(): void {
    try {
      this.#open(this.#request());
    } catch (error) {
      this.close();
      this.error = wrapError(error, 'invalid-input', 'data');
    }
  }

  /** Opens it, and waits for all of its data. */
  async whole(): Promise<unknown> {
    do {
      this.open();
      await this.loading;
    } while (this.loading);
    if (this.error) throw this.error;
    return this.value;
  }

  /** Frees the data. Appended rows are kept for the next `open`. */
  close(): void {
    this.#stopDownload();
    this.#opened = undefined;
    this.#follow(undefined);
    this.#hold(undefined);
  }

  append(rows: Rows): void {
    this.open();
    if (this.error) throw this.error;
    if (this.loading) this.#waiting.push(rows);
    else (this.#live ?? this.#makeLive(this.#value)).append(rows);
  }

  notify(): void {
    for (const consumer of this.consumers) consumer.requestUpdate();
  }

  #open(request: DataRequest): void {
    const before = this.#opened;
    const hasSameData = isSameData(request, before);
    if (hasSameData && request.window === before?.window) return;
    if (before && !hasSameData) this.#waiting = [];
    if (!isSameData(request, this.#own?.from)) this.#own = undefined;
    this.#opened = request;
    // Only the window has changed, and the file will get the new one when it has come.
    if (hasSameData && this.loading) return;
    if (request.src && !hasSameData && !this.#own) return this.#load(request.src, request.file);
    if (!hasSameData) this.#stopDownload();
    this.#accept(this.#own?.table ?? request.data ?? (hasSameData ? this.#value : undefined));
    if (this.#own) this.#own.table.window = request.window;
  }

  #makeLive(rows: unknown): LiveTable {
    const table = new LiveTable(rows as Rows | undefined, { window: this.#opened?.window });
    this.#own = { table, from: this.#opened ?? {} };
    this.#follow(table);
    return table;
  }

  #load(source: AnySource, file: FileOptions = {}): void {
    const previous = this.#download;
    this.#download = new AbortController();
    const { signal } = this.#download;
    const change = (apply: () => void): void => {
      if (signal.aborted) return;
      try {
        apply();
      } catch (error) {
        this.error = wrapError(error, 'invalid-input', 'src');
      }
      this.notify();
    };
    const finish = (value: unknown, error?: PixelfoldError): void =>
      change(() => {
        this.loading = this.progress = undefined;
        this.#accept(value);
        this.error = error;
        for (const rows of error ? [] : this.#waiting.splice(0)) this.append(rows);
      });
    const { consumers } = this;
    this.error = undefined;
    this.progress = { phase: 'download', loaded: 0, total: undefined };
    const listener: Listener = {
      signal,
      get first() {
        return [...consumers].flatMap(({ wanted }) => wanted);
      },
      onProgress: (progress) => change(() => (this.progress = progress)),
      onPartial: (table) =>
        change(() => {
          this.#follow(undefined);
          this.#hold(table);
        }),
    };
    this.loading = download(source, file, listener).then(finish, (error) =>
      finish(undefined, wrapError(error, 'load-failed', 'src')),
    );
    previous?.abort();
  }

  #stopDownload(): void {
    this.#download?.abort();
    this.#download = this.loading = this.progress = undefined;
  }

  #accept(value: unknown): void {
    const window = this.#opened?.window;
    this.error = undefined;
    if (value instanceof LiveTable) {
      if (window !== undefined) value.window = window;
      return this.#follow(value);
    }
    if (value !== undefined && window !== undefined) {
      this.#makeLive(value);
      return;
    }
    this.#follow(value instanceof DeviceFields ? value : undefined);
    this.#hold((value as DataSource | undefined)?.forPlots?.() ?? value);
  }

  #follow(changing: LiveTable | DeviceFields | undefined): void {
    this.#unwatch?.();
    this.#live = changing instanceof LiveTable ? changing : undefined;
    this.#unwatch =
      changing &&
      effect(() => {
        // Reading it subscribes to its changes.
        const state = changing instanceof LiveTable ? changing.snapshot : changing.key;
        if (state) untracked(() => this.notify());
      });
  }

  #hold(value: unknown): void {
    const old = this.#held;
    this.#held = new AbortController();
    this.#value = undefined;
    try {
      if (value === undefined) return;
      checkInput(value);
      this.#value = value;
      holdInput(value, this.#held.signal);
    } finally {
      // Last, so that the columns which both values share stay on the backend.
      old.abort();
    }
  }
}

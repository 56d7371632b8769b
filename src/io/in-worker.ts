import { tableFromIPC, type Table } from 'apache-arrow';
import { throwIfAborted, type ErrorCode } from '../core/errors.js';
// As text, so that it starts from any origin and under any bundler.
import source from './decode.worker.js?source';
import type { Progress } from '../core/task.js';
import type { DecodeOptions } from './decode-options.js';
import type { Format } from './decoders.js';
import { FileError } from './file-error.js';
import type { FileOptions } from './file-options.js';

export interface Request {
  format: Format;
  bytes: Uint8Array;
  file: FileOptions;
  first?: string[];
  footer?: DecodeOptions['footer'];
}

export type Reply =
  | { kind: 'progress'; progress: Progress }
  | { kind: 'partial' | 'done'; tables: Uint8Array[] }
  | { kind: 'failed'; code: ErrorCode; message: string };

/** Resolves to undefined if the page may not start the worker. */
export async function decodeInWorker(
  format: Format,
  bytes: Uint8Array,
  file: FileOptions,
  options: DecodeOptions,
): Promise<Table[] | undefined> {
  const { signal, first, footer, onProgress, onPartial } = options;
  throwIfAborted(signal);
  const address = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const finished = new AbortController();
  try {
    return await new Promise((resolve, reject) => {
      const worker = takeIdle() ?? startWorker(address);
      if (!worker) return resolve(undefined);
      let isDone = false;
      finished.signal.addEventListener('abort', () => {
        // Only a row group comes with a footer of its own, and more of those are likely to follow.
        if (isDone && footer) keepIdle(worker);
        else worker.terminate();
      });
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: finished.signal });
      worker.onerror = (event) => {
        event.preventDefault();
        resolve(undefined);
      };
      const receive = (reply: Reply): void => {
        isDone = reply.kind === 'done';
        if (reply.kind === 'progress') onProgress?.(reply.progress);
        else if (reply.kind === 'failed') reject(new FileError(reply.code, reply.message));
        else if (reply.kind === 'partial') onPartial?.(tableFromIPC(reply.tables[0]));
        else resolve(reply.tables.map((table) => tableFromIPC(table)));
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) =>
        void Promise.resolve(data).then(receive).catch(reject);
      // A copy, since the bytes may be the user's, and are needed again if the worker fails.
      const copy = new Uint8Array(bytes);
      worker.postMessage({ format, bytes: copy, file, first: onPartial && first, footer } satisfies Request, [
        copy.buffer,
      ]);
    });
  } finally {
    finished.abort();
    URL.revokeObjectURL(address);
  }
}

/** How long a worker is kept for the next row group. One whose code is compiled is much quicker than a new one. */
const IDLE_MS = 2000;
const idle = new Map<Worker, ReturnType<typeof setTimeout>>();

function keepIdle(worker: Worker): void {
  const timer = setTimeout(() => {
    idle.delete(worker);
    worker.terminate();
  }, IDLE_MS);
  idle.set(worker, timer);
}

function takeIdle(): Worker | undefined {
  const [worker] = idle.keys();
  if (!worker) return undefined;
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  return worker;
}

function startWorker(address: string): Worker | undefined {
  try {
    return new Worker(address, { name: 'pixelfold' });
  } catch {
    return undefined;
  }
}

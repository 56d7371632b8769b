// Runs iterations of the layout in a Web Worker, or on this thread where none can start.
import { throwIfAborted, unlessAborted } from '../../core/errors.js';
import { loadPart } from '../../core/on-demand.js';
import { nextTask, paced } from '../../core/pace.js';
import type { ForceTask } from './force-atlas.js';
import type { ForceState } from './force.gpu.js';
// As text, so that it starts from any origin and under any bundler.
import source from './force.worker.js?source';

/** How long a worker is kept for the next task. One whose code is compiled is much quicker than a new one. */
const IDLE_MS = 2000;

let idle: { worker: Worker; timer: ReturnType<typeof setTimeout> } | undefined;
let workersFail = false;

export async function iterateOnCpu(task: ForceTask, signal?: AbortSignal): Promise<ForceState> {
  throwIfAborted(signal);
  const state = workersFail ? undefined : await inWorker(task, signal);
  if (state) return state;
  workersFail = true;
  const { forceAtlas } = await loadPart(() => import('./force-atlas.js'));
  // Short tasks one after another would otherwise never pause.
  await nextTask(signal);
  return paced(forceAtlas(task), signal);
}

/** Resolves to undefined if the worker may not start, or fails. */
async function inWorker(task: ForceTask, signal?: AbortSignal): Promise<ForceState | undefined> {
  const worker = takeIdle() ?? startWorker();
  if (!worker) return undefined;
  const reply = new Promise<ForceState | undefined>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<ForceState>) => resolve(data);
    worker.onerror = worker.onmessageerror = (event: Event) => {
      event.preventDefault();
      resolve(undefined);
    };
  });
  let state: ForceState | undefined;
  try {
    worker.postMessage(task);
    state = await unlessAborted(reply, signal);
    return state;
  } finally {
    if (state && !idle) idle = { worker, timer: setTimeout(() => takeIdle()?.terminate(), IDLE_MS) };
    else worker.terminate();
  }
}

function takeIdle(): Worker | undefined {
  const worker = idle?.worker;
  clearTimeout(idle?.timer);
  idle = undefined;
  return worker;
}

let address: string | undefined;

function startWorker(): Worker | undefined {
  try {
    address ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
    return new Worker(address, { name: 'pixelfold' });
  } catch {
    return undefined;
  }
}

// The one engine that all elements on a page share.
import { signal } from '@preact/signals-core';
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
    if (left > 0) {
      holders.set(input, left);
      return;
    }
    holders.delete(input);
    // An input that fails here was never uploaded, and its plot has said why.
    engine?.then((running) => running.releaseUnshared(input, [...holders.keys()])).catch(() => {});
  });
}

/** Work that outlasts an input's other holders would upload it again, and nothing would then free it. */
export async function whileHolding<T>(input: unknown, work: () => T | Promise<T>): Promise<T> {
  const holding = new AbortController();
  if (input !== undefined) holdInput(input, holding.signal);
  try {
    return await work();
  } finally {
    holding.abort();
  }
}

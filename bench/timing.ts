import type { Box, Workload } from './workloads.js';

export interface Timing<T> {
  /** The warm-up's time, which includes compiling and uploading. */
  firstMs: number;
  ms: number;
  last: T;
}

export function typical(times: number[], trace = false): number {
  return trace
    ? times.reduce((a, b) => a + b) / times.length
    : times.toSorted((a, b) => a - b)[times.length >> 1];
}

export async function timeFrames<T>(
  { views, trace }: Pick<Workload, 'views' | 'trace'>,
  frame: (view: Box) => T | Promise<T>,
): Promise<Timing<T>> {
  const times: number[] = [];
  let last;
  for (const view of views) {
    const start = performance.now();
    last = await frame(view);
    times.push(performance.now() - start);
  }
  return { firstMs: times[0], ms: typical(times.slice(1), trace), last: last as T };
}

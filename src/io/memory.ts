// Caps on a Node process. Running into one ends the process with no error to catch, so readers look ahead.
import { FileError, IN_PARTS } from './file-error.js';

const MIB = 2 ** 20;
/** Left for what is made of the data: grids, a picture, and the heap's own growth. */
const RESERVE_BYTES = 64 * MIB;
/** V8 counts its young generation in the heap's limit, but nothing stays there. */
const YOUNG_BYTES = 48 * MIB;
/** V8 gives up before the heap is quite full. */
const USABLE_HEAP = 0.85;
/** Threads and the allocator take address space in large steps. */
const ADDRESS_RESERVE_BYTES = 256 * MIB;

/** A bundler may have put a stand-in for `process` in a page. */
const node = 'getBuiltinModule' in (globalThis.process ?? {}) ? globalThis.process : undefined;

/** A number from one of Linux's reports on this process. */
function reported(file: 'limits' | 'status', label: string): number | undefined {
  try {
    const text = node?.getBuiltinModule('node:fs').readFileSync(`/proc/self/${file}`, 'utf8') ?? '';
    const digits = new RegExp(`^${label}\\s+(\\d+)`, 'm').exec(text)?.[1];
    return digits === undefined ? undefined : Number(digits);
  } catch {
    return undefined;
  }
}

/** For each cap, a function that gives the bytes still free under it. */
function findCaps(): (() => number)[] {
  const caps: (() => number)[] = [];
  // A container's or a cgroup's. Without one it is 0, or absurdly large.
  const constrained = node?.constrainedMemory() ?? 0;
  if (node && constrained > 0 && constrained < 2 ** 50)
    caps.push(() => constrained - node.memoryUsage.rss() - RESERVE_BYTES);
  // Those of ulimit -v and ulimit -d.
  for (const [limit, use, reserve] of [
    ['Max address space', 'VmSize:', ADDRESS_RESERVE_BYTES],
    ['Max data size', 'VmData:', RESERVE_BYTES],
  ] as const) {
    const most = reported('limits', limit);
    if (most !== undefined) caps.push(() => most - 1024 * (reported('status', use) ?? 0) - reserve);
  }
  return caps;
}

let caps: ReturnType<typeof findCaps> | undefined;

export const isCapped = (): boolean => (caps ??= findCaps()).length > 0;

const inMebibytes = (bytes: number): string =>
  `${Math.ceil(Math.max(bytes, 0) / MIB).toLocaleString('en-US')} MiB`;

/** Call it before allocating typed arrays of this many bytes. */
export function checkMemory(bytes: number): void {
  if (bytes < MIB || !isCapped()) return;
  const free = Math.min(...(caps ?? []).map((freeUnder) => freeUnder()));
  if (bytes <= free) return;
  throw new FileError(
    'too-large',
    `it needs about ${inMebibytes(bytes)} more, and this process's limit on memory leaves ${inMebibytes(free)}. Raise the limit, or read less at a time. ${IN_PARTS}`,
  );
}

/** What strings and objects may still take. Infinity where that is not known. */
export function freeHeap(): number {
  if (!node) return Infinity;
  const v8 = node.getBuiltinModule('node:v8');
  const limit = v8.getHeapStatistics().heap_size_limit;
  const lasting = v8.getHeapSpaceStatistics().filter(({ space_name: name }) => name !== 'new_space');
  const used = lasting.reduce((sum, space) => sum + space.space_used_size, 0);
  return USABLE_HEAP * Math.max(limit - YOUNG_BYTES, limit / 4) - used;
}

/** Call it before making strings and objects of this many bytes, or with none between the slices of such work. */
export function checkHeap(bytes = 0): void {
  checkMemory(bytes);
  if (bytes <= freeHeap()) return;
  throw new FileError(
    'too-large',
    "it does not fit in JavaScript's heap. Raise the limit, as with NODE_OPTIONS=--max-old-space-size=8192, or save the data as Parquet or Arrow, which need little of the heap.",
  );
}

// One variable's cells at one index of its other dimensions, and how a box of them is put together.
import type { GridCrs, Quantity } from '../../core/about.js';
import { throwIfAborted } from '../../core/errors.js';
import { nextTask } from '../../core/pace.js';
import type { TaskOptions } from '../../core/task.js';
import type { GridInput, ImageInput } from '../../core/values.js';
import type { Placement, Sizes } from './placement.js';
import { lengthOf, type Box, type Cells, type Span } from './types.js';

/** The full resolution, or an overview. */
export interface Level {
  placement: Placement;
  /** The size of the file's tiles or chunks. */
  block: Sizes;
  /** Of a box within one block, row by row: floats with NaN for no data, or for an image RGBA bytes. */
  read(box: Box, signal: AbortSignal): Promise<Cells>;
}

export interface Raster {
  kind: 'grid' | 'image';
  /** The finest first. */
  levels: Level[];
  x: Quantity;
  y: Quantity;
  crs?: GridCrs;
  /** Reading may add to it. */
  note?: string;
}

/** Enough to hide a server's latency. */
const READS_AT_ONCE = 8;
const PAUSE_AFTER_MS = 30;
const RGBA = 4;

function cut([start, end]: Span, size: number): Span[] {
  const spans: Span[] = [];
  for (let from = start; from < end; from = spans[spans.length - 1][1])
    spans.push([from, Math.min((Math.floor(from / size) + 1) * size, end)]);
  return spans;
}

async function eachBlock(
  level: Level,
  box: Box,
  { signal, onProgress }: TaskOptions,
  take: (part: Box, cells: Cells) => void,
): Promise<void> {
  const [columns, rows] = [cut(box.x, level.block.x), cut(box.y, level.block.y)];
  const total = columns.length * rows.length;
  // One failure ends the other reads too.
  const reads = new AbortController();
  const stop = (): void => reads.abort();
  let [started, loaded, pausedAt] = [0, 0, performance.now()];
  const work = async (): Promise<void> => {
    while (started < total) {
      throwIfAborted(signal);
      throwIfAborted(reads.signal);
      const part = { x: columns[started % columns.length], y: rows[Math.floor(started / columns.length)] };
      started++;
      take(part, await level.read(part, reads.signal));
      onProgress?.({ phase: 'decode', loaded: ++loaded, total });
      if (performance.now() - pausedAt < PAUSE_AFTER_MS) continue;
      await nextTask(signal);
      pausedAt = performance.now();
    }
  };
  signal?.addEventListener('abort', stop);
  try {
    await Promise.all(Array.from({ length: READS_AT_ONCE }, work));
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

/** Where each of a span's cells goes among those of the result. */
function placesOf(span: Span, factor: number, isFlipped: boolean): Int32Array {
  const last = Math.ceil(lengthOf(span) / factor) - 1;
  return new Int32Array(lengthOf(span)).map((_, i) =>
    isFlipped ? last - Math.floor(i / factor) : Math.floor(i / factor),
  );
}

interface Sink {
  /** Takes a row of a block, which starts at cell `from`, into the cells at `start` plus each of `places`. */
  add(cells: Cells, from: number, start: number, places: Int32Array): void;
  result(): Cells;
}

function copies(length: number, channels: number): Sink {
  let out: Cells | undefined = channels === RGBA ? new Uint8ClampedArray(RGBA * length) : undefined;
  return {
    add(cells, from, start, places) {
      out ??= cells instanceof Float32Array ? new Float32Array(length) : new Float64Array(length);
      const count = places.length;
      if (places[0] <= places[count - 1])
        return out.set(
          cells.subarray(channels * from, channels * (from + count)),
          channels * (start + places[0]),
        );
      for (let i = 0; i < count; i++)
        for (let c = 0; c < channels; c++)
          out[channels * (start + places[i]) + c] = cells[channels * (from + i) + c];
    },
    result: () => out as Cells,
  };
}

function means(length: number): Sink {
  const sums = new Float64Array(length);
  const counts = new Uint32Array(length);
  return {
    add(cells, from, start, places) {
      for (let i = 0; i < places.length; i++) {
        const value = cells[from + i];
        if (Number.isNaN(value)) continue;
        sums[start + places[i]] += value;
        counts[start + places[i]]++;
      }
    },
    result: () => sums.map((sum, cell) => sum / counts[cell]),
  };
}

/** Each colour counts by its opacity. */
function meanColors(length: number): Sink {
  const sums = new Float32Array(RGBA * length);
  const counts = new Uint32Array(length);
  return {
    add(cells, from, start, places) {
      for (let i = 0; i < places.length; i++) {
        const [source, target] = [RGBA * (from + i), RGBA * (start + places[i])];
        const alpha = cells[source + 3];
        for (let c = 0; c < 3; c++) sums[target + c] += alpha * cells[source + c];
        sums[target + 3] += alpha;
        counts[start + places[i]]++;
      }
    },
    result: () =>
      new Uint8ClampedArray(sums.length).map(
        (_, i) => sums[i] / (i % RGBA === 3 ? counts[i >> 2] : sums[i | 3]),
      ),
  };
}

/** Both axes of the result ascend. With a `factor` above 1, each of its cells is the mean of that many. */
export async function readBox(
  kind: Raster['kind'],
  level: Level,
  box: Box,
  factor: Sizes,
  task: TaskOptions,
): Promise<GridInput | ImageInput> {
  const { placement } = level;
  const isImage = kind === 'image';
  const width = Math.ceil(lengthOf(box.x) / factor.x);
  const height = Math.ceil(lengthOf(box.y) / factor.y);
  const columns = placesOf(box.x, factor.x, placement.flips.x);
  // An image has its top row first, and a grid its bottom row.
  const rows = placesOf(box.y, factor.y, placement.flips.y !== isImage);
  const averaged = isImage ? meanColors : means;
  const sink =
    factor.x * factor.y > 1 ? averaged(width * height) : copies(width * height, isImage ? RGBA : 1);
  await eachBlock(level, box, task, (part, cells) => {
    const places = columns.subarray(part.x[0] - box.x[0], part.x[1] - box.x[0]);
    for (let row = 0; row < lengthOf(part.y); row++)
      sink.add(cells, row * places.length, rows[part.y[0] + row - box.y[0]] * width, places);
  });
  return { kind, width, height, ...placement.coordinatesOf(box, factor), data: sink.result() };
}

/** For a format that has all of its cells in one array. */
export function gridOf(placement: Placement, cells: Float64Array): Promise<GridInput> {
  const { size } = placement;
  const level = { placement, block: size, read: async () => cells };
  return readBox('grid', level, { x: [0, size.x], y: [0, size.y] }, { x: 1, y: 1 }, {}) as Promise<GridInput>;
}

import type { Series } from '../core/table/numbers.js';
import type { Job } from './job.js';
import { ColumnPart } from './resident-columns.js';
import type { Constants } from './shader.js';

/** Neighbouring chunks overlap by this much, so that a segment can see the vertices around it. It keeps reads aligned. */
const OVERLAP = 64;

export interface Chunk {
  /** The buffers hold `length` items from number `start` on. Those from `first` to `end` are this chunk's own. */
  start: number;
  length: number;
  first: number;
  end: number;
  /** This chunk of a column, uploaded when first needed. A column may have several values for each item. */
  of(column: Series): ColumnPart;
}

/** Cuts `count` items into parts that each fit a binding. */
export function* chunksOf(job: Job, count: number): Generator<Chunk> {
  const { chunkRows } = job.gpu;
  for (let own = 0; own < count; own += chunkRows) {
    const start = Math.max(own - OVERLAP, 0);
    const stop = Math.min(own + chunkRows + OVERLAP, count);
    const of = (column: Series): ColumnPart => {
      const stride = column.length / count;
      return new ColumnPart(column, start * stride, stop * stride);
    };
    yield {
      start,
      length: stop - start,
      first: own - start,
      end: Math.min(own + chunkRows, count) - start,
      of,
    };
  }
}

/** The constants by which a shader reads a column that it calls `name`. */
export function columnConstants(name: string, wide: boolean): Constants {
  return { [`${name}Cell`]: wide ? 'vec2u' : 'u32', [`${name.toUpperCase()}_WIDE`]: wide };
}

import { derive } from '../../derived.js';
import type { Numbers, Series } from '../numbers.js';

/** Stands for all the values that a live column ever has. Two series of one stream agree wherever they overlap. */
export class Stream {
  /** A column from before the table became live, which holds the stream's first values. */
  constructor(readonly seed?: Series) {}
}

/** Where a series lies in a stream, so that a backend which holds an earlier one needs only the values that are new. */
export interface Lineage {
  stream: Stream;
  start: number;
}

/** Like `derive`, for values that each depend on one row alone. Made from live columns, they are live too. */
export function deriveRowwise(sources: Numbers[], key: string, make: () => Numbers): Numbers {
  return derive(sources, key, () => {
    const made = make();
    const [{ lineage, length }] = sources;
    if (!lineage || length === 0 || sources.some((each) => each.lineage?.start !== lineage.start))
      return made;
    const streams = sources.map((each) => each.lineage?.stream as Stream);
    made.lineage = {
      stream: derive(streams, key, () => new Stream()),
      start: (lineage.start * made.length) / length,
    };
    return made;
  });
}

import { derive } from '../../derived.js';
import { Stream, type Numbers } from '../numbers.js';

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

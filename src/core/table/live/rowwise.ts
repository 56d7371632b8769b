import { derive } from '../../derived.js';
import { History, type Numbers } from '../numbers.js';

/** Like `derive`, for values that each depend on one row alone. Made from live columns, they are live too. */
export function deriveRowwise(sources: Numbers[], key: string, make: () => Numbers): Numbers {
  return derive(sources, key, () => {
    const made = make();
    const [{ lineage, length }] = sources;
    if (!lineage || length === 0 || sources.some((each) => each.lineage?.start !== lineage.start))
      return made;
    const histories = sources.map((each) => each.lineage?.history as History);
    made.lineage = {
      history: derive(histories, key, () => new History()),
      start: (lineage.start * made.length) / length,
    };
    return made;
  });
}

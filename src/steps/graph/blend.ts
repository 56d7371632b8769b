// Paths whose vertices know how far along they are, so that a colour can pass from one end to the other.
import { PlainColumn } from '../../core/table/computed.js';
import { Runs, startsOf, type Paths } from './paths.js';

/** With fewer, the steps of a gradient show. */
const MIN_SEGMENTS = 12;

export interface Blend {
  paths: Paths;
  /** For the segment that starts at each vertex, from 0 at the source to 1 at the target. */
  along: Float32Array;
  /** Which copy of its path each vertex is in. */
  copy: Uint8Array;
}

/** Cuts the paths that `blends` picks into enough segments, and gives each of them `copies` times. */
export function blendOf({ x, y, runs }: Paths, blends: (edge: number) => boolean, copies: number): Blend {
  const { starts } = runs;
  const shapeOf = (edge: number): { segments: number; cuts: number; times: number } => {
    const segments = starts[edge + 1] - starts[edge] - 2;
    return segments > 0 && blends(edge)
      ? { segments, cuts: Math.ceil(MIN_SEGMENTS / segments), times: copies }
      : { segments, cuts: 1, times: 1 };
  };
  const finer = new Runs(
    startsOf(starts.length - 1, (edge) => {
      const { segments, cuts, times } = shapeOf(edge);
      return times * (segments * cuts + 2);
    }),
  );
  const { length } = finer.edges;
  const [along, copy] = [new Float32Array(length), new Uint8Array(length)];
  const axes = [x, y].map(({ numbers }) => ({
    from: numbers.values,
    to: new Float64Array(length).fill(NaN),
  }));
  for (let edge = 0; edge + 1 < starts.length; edge++) {
    const { segments, cuts, times } = shapeOf(edge);
    const count = segments * cuts;
    for (let time = 0; time < times; time++) {
      const first = finer.starts[edge] + time * (count + 2);
      copy.fill(time, first, first + count + 2);
      for (let k = 0; k <= count; k++) {
        const [i, part] = [starts[edge] + Math.floor(k / cuts), (k % cuts) / cuts];
        for (const { from, to } of axes)
          to[first + k] = part ? from[i] + part * (from[i + 1] - from[i]) : from[i];
        along[first + k] = Math.min((k + 0.5) / count, 1);
      }
    }
  }
  const [finerX, finerY] = axes.map(({ to }) => new PlainColumn(to));
  return { paths: { x: finerX, y: finerY, runs: finer }, along, copy };
}

import { ticks as roundValues } from 'd3-array';
import { utcTicks } from 'd3-time';
import { equalEdges } from '../../../steps/table/edges.js';
import type { Range } from '../../../core/options/types.js';
import type { Scale } from '../../../core/view.js';
import type { TimeZone } from '../../../core/options/time-zone.js';

const DEFAULT_BINS = 40;

/** Round edges that cover a range. Whole numbers get whole bins, and times those of the clock and the calendar. */
export function roundEdges([low, high]: Range, kind: 'number' | 'whole' | 'time', zone: TimeZone): number[] {
  const margin = (high - low) / 4;
  const count = 1.5 * DEFAULT_BINS;
  const step = kind === 'number' ? 0 : 1;
  const from = low - margin - step;
  const to = high + margin + step;
  const ticks =
    kind === 'time'
      ? utcTicks(new Date(zone.toWall(from)), new Date(zone.toWall(to)), count).map((wall) =>
          zone.fromWall(Number(wall)),
        )
      : roundValues(from, to, kind === 'whole' ? Math.min(count, to - from) : count);
  const ascending = [...new Set(ticks)].sort((a, b) => a - b);
  const edges = ascending.slice(
    Math.max(
      ascending.findLastIndex((edge) => edge <= low),
      0,
    ),
    ascending.findIndex((edge) => edge >= high) + 1,
  );
  return edges[0] <= low && edges.length > 1 ? edges : equalEdges([low, high], DEFAULT_BINS, 'linear');
}

export const logEdges = (range: Range, scale: Scale): number[] => equalEdges(range, DEFAULT_BINS, scale);

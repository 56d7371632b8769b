import type { Rgba } from '../../../core/color/color.js';
import type { Range } from '../../../core/options/types.js';
import { aroundCenter, positionOf } from '../../shared/color-position.js';
import { rampAt } from '../../shared/format.js';

/** Contours share out their colours evenly. In this ramp, each level and each band finds that of its value there. */
export function centeredBands(ramp: Rgba[], levels: number[], [from, to]: Range, center: number): Rgba[] {
  const edges = [Math.min(from, ...levels), ...levels, Math.max(to, ...levels)];
  const [low, high] = aroundCenter([edges[0], edges[edges.length - 1]], center);
  const colorAt = rampAt(ramp);
  return edges
    .flatMap((edge, i) => (i === 0 ? [edge] : [(edges[i - 1] + edge) / 2, edge]))
    .map((value) => colorAt(positionOf({ how: 'linear', low, high, center }, value)));
}

// Edges on the globe, as short straight ones in longitude and latitude.
import { closedAtPole, nearestTurn } from '../longitudes.js';
import type { GeometryKind } from './parts.js';

const RADIANS = Math.PI / 180;
/** The longest straight piece, in degrees of longitude. At mid-latitudes it strays from its arc by about 100 m. */
const STEP = 1;

/** Longitudes go on past ±180° where the edges do. */
export function alongGreatCircles(ring: Float64Array, kind: GeometryKind): Float64Array {
  if (kind === 'points' || ring.length === 0) return ring;
  const path = [ring[0], ring[1]];
  for (let i = 2; i < ring.length; i += 2) {
    const [x0, y0] = path.slice(-2);
    const x1 = nearestTurn(ring[i], x0);
    const y1 = ring[i + 1];
    const span = Math.abs(x1 - x0);
    // An edge to a pole, or over one, runs along meridians.
    const steps = span < 180 && Math.max(Math.abs(y0), Math.abs(y1)) < 90 ? Math.ceil(span / STEP) : 1;
    for (let step = 1; step < steps; step++) {
      const x = x0 + ((x1 - x0) * step) / steps;
      const slope =
        Math.tan(y0 * RADIANS) * Math.sin((x1 - x) * RADIANS) +
        Math.tan(y1 * RADIANS) * Math.sin((x - x0) * RADIANS);
      path.push(x, Math.atan(slope / Math.sin((x1 - x0) * RADIANS)) / RADIANS);
    }
    path.push(x1, y1);
  }
  return kind === 'polygons' ? closedAtPole(new Float64Array(path)) : new Float64Array(path);
}

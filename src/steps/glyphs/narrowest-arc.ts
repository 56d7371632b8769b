import { TURN } from '../../core/longitudes.js';
import type { Range } from '../../core/options/types.js';
import { isSegments, primitiveCount, type Glyph } from './glyph.js';

const withinTurn = (degrees: number): number => ((degrees % TURN) + TURN) % TURN;

/** The longitudes that a glyph's shapes span, leaving out the widest gap round the globe. Undefined if there is no gap. */
export function narrowestArc(glyph: Glyph): Range | undefined {
  // For each whole degree: the least and the greatest longitude that a shape reaches in it.
  const lows = new Float64Array(TURN).fill(Infinity);
  const highs = new Float64Array(TURN).fill(-Infinity);
  let reached = 0;
  for (const primitives of glyph.primitives({ xScale: 'linear', yScale: 'linear', wrap: true })) {
    const { values } = primitives.x;
    const stride = values.length / primitiveCount(primitives);
    const corners = isSegments(primitives) ? 2 : stride;
    for (let first = 0; first + corners <= values.length; first += stride) {
      let low = values[first];
      let high = low;
      for (let i = first + 1; i < first + corners; i++) {
        low = Math.min(low, values[i]);
        high = Math.max(high, values[i]);
      }
      if (!Number.isFinite(high - low)) continue;
      for (let degree = Math.floor(low); degree <= high; degree++) {
        const bin = withinTurn(degree);
        if (lows[bin] === Infinity && ++reached === TURN) return undefined;
        lows[bin] = Math.min(lows[bin], Math.max(low, degree) + (bin - degree));
        highs[bin] = Math.max(highs[bin], Math.min(high, degree + 1) + (bin - degree));
      }
    }
  }
  const bins = [...lows.keys()].filter((bin) => lows[bin] < Infinity);
  // Each arc starts after one gap, and ends before it.
  const arcs = bins.map((bin, i): Range =>
    i === 0 ? [lows[bin], highs[bins[bins.length - 1]]] : [lows[bin] - TURN, highs[bins[i - 1]]],
  );
  return arcs.sort((a, b) => a[1] - a[0] - (b[1] - b[0]))[0];
}

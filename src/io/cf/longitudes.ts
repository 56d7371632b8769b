// Longitudes that jump by 360° between neighbours would stretch a cell across the map.
import { nearestTurn } from '../../core/longitudes.js';

/** In place. Each becomes the one that is nearest to the one before it. */
export function unwrap(longitudes: Float64Array): void {
  let previous = NaN;
  for (let i = 0; i < longitudes.length; i++)
    if (!Number.isNaN(longitudes[i])) previous = longitudes[i] = nearestTurn(longitudes[i], previous);
}

/**
 * In place, row by row. A grid around a pole cannot be laid flat without a cut, so the cells along that cut lose
 * their place. Returns whether there are any.
 */
export function unwrapRows(longitudes: Float64Array, width: number): boolean {
  const cut: number[] = [];
  for (let start = 0; start < longitudes.length; start += width) {
    const row = longitudes.subarray(start, start + width);
    unwrap(row);
    if (start === 0) continue;
    const turns = row.map((longitude, i) => Math.round((longitude - longitudes[start - width + i]) / 360));
    const known = turns.filter((turn) => !Number.isNaN(turn)).sort();
    const usual = known[known.length >> 1] ?? 0;
    for (let i = 0; i < width; i++) {
      row[i] -= 360 * usual;
      if (Math.abs(turns[i] - usual) > 0) cut.push(start + i);
    }
  }
  for (const cell of cut) longitudes[cell] = NaN;
  // Back to where most of them would be written.
  const placed = longitudes.filter((longitude) => !Number.isNaN(longitude));
  const mean = placed.reduce((sum, longitude) => sum + longitude, 0) / placed.length;
  const shift = mean < -180 || mean > 360 ? nearestTurn(mean, 0) - mean : 0;
  if (shift) for (let i = 0; i < longitudes.length; i++) longitudes[i] += Math.round(shift);
  return cut.length > 0;
}

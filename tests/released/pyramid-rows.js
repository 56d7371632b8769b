// The rows and the flags of tests/fixtures/pyramid-v1. The command wrote it from these rows as Arrow, and it is never rewritten.
import { seeded } from '../support/random.js';

const random = seeded(20);
const column = (make) => Array.from({ length: 400 }, (_, row) => make(row));

/** Most rows lie close together, some on one spot, one far out, and two have no place. */
export const ROWS = {
  lon: column((row) => (row % 5 ? 13 + random() ** 3 : 13.25))
    .with(7, 1e9)
    .with(8, null),
  lat: column((row) => (row % 5 ? 52 + random() ** 3 : 52.5)).with(9, null),
  fare: column((row) => (row % 11 ? Math.round(400 * random()) / 8 : null)),
  vendor: column((row) => (row % 13 ? ['A', 'B'][row % 2] : null)),
  time: column((row) => new Date(Date.UTC(2025, 0, 1) + 60_000 * row)),
};

export const FLAGS = [
  ...['--x', 'lon', '--y', 'lat', '--y-scale', 'mercator', '--leaf-rows', '190'],
  ...['std(fare)', 'by(vendor, mean(fare))', 'where(maxN(fare, 2), time)'].flatMap((agg) => ['--agg', agg]),
];

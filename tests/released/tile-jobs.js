// The jobs that version 0.1.0 began in tests/fixtures/tiles-v1. A job's fingerprint covers its steps as they are
// written here, so they must stay as they are. Between them they have every step that measures a level or needs a margin.
import { DuckDBInstance } from '@duckdb/node-api';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const TILES = fileURLToPath(new URL('../fixtures/tiles-v1', import.meta.url));
export const PLACES = `${TILES}/places.arrow`;
export const OPTIONS = { zoom: [0, 1], supertile: 1 };

const QUERY = `SELECT (i * 37 % 300 - 150)::DOUBLE AS lon, (i * 23 % 120 - 60)::DOUBLE AS lat, i::INTEGER AS size
  FROM range(40) AS rows(i)`;
const AT = { x: 'lon', y: 'lat' };

/** By name: a function that gives the input, and the steps. */
export function jobsOf(pf) {
  const places = () => pf.loadTable(readFileSync(PLACES));
  const database = async () =>
    pf.sqlSource({ duckdb: await (await DuckDBInstance.create(':memory:')).connect(), query: QUERY });
  return {
    means: [
      places,
      [
        pf.filter({ ranges: { size: [2, null] }, values: { kind: ['a', 'b'] } }),
        pf.points({ ...AT, agg: pf.mean('size') }),
        pf.shade({ cmap: 'fire' }),
        pf.dynspread({ maxPx: 4 }),
        pf.background({ color: 'navy' }),
      ],
    ],
    categories: [places, [pf.points({ ...AT, agg: pf.by('kind') }), pf.shade(), pf.spread({ px: 2 })]],
    lines: [
      places,
      [
        pf.filter({ ranges: { size: [34, null] } }),
        pf.lines({ ...AT, agg: pf.max('size'), lineWidth: 1 }),
        pf.convolve({ kernel: [[1, 2, 1]] }),
        pf.gradient({ per: 'cell' }),
        pf.normalize(),
        pf.shade({ cmap: ['black', 'red'], how: 'linear' }),
      ],
    ],
    staged: [
      places,
      [
        pf.rolling({ column: 'size', window: 3, agg: 'sum' }),
        pf.points({ ...AT, agg: pf.sum('size') }),
        pf.convolve({ sigma: 0.5 }),
        pf.shade({ how: 'log' }),
      ],
    ],
    database: [database, [pf.points({ ...AT, agg: pf.max('size') }), pf.shade()]],
  };
}

/** The job `command`, whose steps come from flags and whose rows are streamed. */
export const commandOf = (out) => [
  ...['tiles', PLACES, '--stream', '--lon', 'lon', '--lat', 'lat', '--zoom', '0-1', '--supertile', '1'],
  ...['--agg', 'mean(size)', '--cmap', 'viridis', '--how', 'cbrt', '--spread', 'auto', '--out', out],
];

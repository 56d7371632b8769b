// Drags a brush with real pointer events over the dashboards of brush-scenes.ts.
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { bundle } from '../scripts/bundle.js';

/** Moves are timed one at a time, until there are this many or the time is up. */
const MOST_MOVES = 100;
const FEWEST_MOVES = 20;
const TIMED_MS = 15_000;
/** Then the pointer goes on at 60 Hz, whether or not the views keep up. */
const FREE_MOVES = 180;
/** In pixels. */
const STEP = 3;

/** Bundles the peer, and gives the folder to serve as /duckdb/: that of the version which Mosaic asks for. */
export async function bundleMosaic(outdir) {
  const { resolve } = createRequire(import.meta.url);
  const dist = dirname(createRequire(resolve('@uwdata/mosaic-core')).resolve('@duckdb/duckdb-wasm'));
  const alias = { '@duckdb/duckdb-wasm': join(dist, 'duckdb-browser.mjs') };
  await bundle({ entryPoints: ['bench/peers/mosaic.js'], outdir, alias });
  return dist;
}

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

/** The pointer enters, and drags at once. The brush widens for 60 steps and narrows again, never to where it has been. */
export async function dragBrush(call, { mouse }, ...scene) {
  const { left, top, width, height } = await call('showBrushScene', ...scene);
  const start = Math.round(left + width / 4);
  const y = top + height / 2;
  let moves = 0;
  const move = () => {
    const lap = Math.floor(moves / 60);
    const along = moves++ % 60;
    return mouse.move(start + 30 + STEP * (lap % 2 ? 59 - along : along) + (lap % STEP), y);
  };
  const timedMove = () => move().then(() => call('lastMove'));

  await mouse.move(start, y);
  await mouse.down();
  const { sinceEntryMs: firstMs } = await timedMove();
  await timedMove();
  const preparedMs = await call('whenBrushPrepared');
  const timed = [];
  const end = performance.now() + TIMED_MS;
  while (timed.length < FEWEST_MOVES || (timed.length < MOST_MOVES && performance.now() < end))
    timed.push(await timedMove());

  await call('startCountingFrames');
  const sent = [];
  for (const from = performance.now(); sent.length < FREE_MOVES;) {
    sent.push(move());
    await sleep(from + (sent.length * 1000) / 60 - performance.now());
  }
  await Promise.all(sent);
  const timesOf = (name) => timed.map((each) => each[name]);
  return {
    firstMs,
    preparedMs,
    updatedMs: quantile(timesOf('updatedMs'), 0.5),
    medianMs: quantile(timesOf('paintedMs'), 0.5),
    slowMs: quantile(timesOf('paintedMs'), 0.95),
    ...(await call('finishBrushing')),
  };
}

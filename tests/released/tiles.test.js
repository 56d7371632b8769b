import { decode } from 'fast-png';
import { cpSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { command, engine, filesIn, pf, useFolder } from '../support/node.js';
import { commandOf, jobsOf, OPTIONS, TILES } from './tile-jobs.js';

const scratch = useFolder();
const LONG_AGO = new Date('2001-01-01');
const isTile = (path) => path.endsWith('.png');

/** Tiles are compared by their pixels, since the compressed bytes depend on the version of Node. */
function contentsOf(folder) {
  const contents = Object.entries(filesIn(folder)).map(([path, base64]) => {
    const bytes = Buffer.from(base64, 'base64');
    if (isTile(path)) return [path, Buffer.from(decode(bytes).data).toString('base64')];
    return [path, path.endsWith('.json') ? JSON.parse(bytes) : String(bytes)];
  });
  return Object.fromEntries(contents);
}

/** Has `render` finish a copy of a fixture, and then do the whole job in an empty folder. */
async function expectToResume(name, render) {
  const [resumed, fresh] = [scratch(name, 'resumed'), scratch(name, 'fresh')];
  cpSync(join(TILES, name), resumed, { recursive: true });
  const finished = Object.keys(filesIn(resumed)).filter(
    (path) => isTile(path) || path.startsWith('pixelfold/'),
  );
  for (const path of finished) utimesSync(join(resumed, path), LONG_AGO, LONG_AGO);

  const report = await render(resumed);
  const rewritten = finished.filter((path) => statSync(join(resumed, path)).mtime > LONG_AGO);
  expect(rewritten).toEqual([]);

  const whole = await render(fresh);
  const existing = finished.filter(isTile).length;
  expect(existing).toBeLessThan(whole.written);
  expect(report).toEqual({ existing, written: whole.written - existing });
  expect(contentsOf(resumed)).toEqual(contentsOf(fresh));
}

test.each(Object.entries(jobsOf(pf)))(
  'tiles that version 0.1.0 left unfinished are resumed: %s',
  (name, job) => {
    const [input, steps] = job;
    return expectToResume(name, async (out) =>
      pf.renderTiles(engine, await input(), steps, { ...OPTIONS, out }),
    );
  },
);

test('so are those of its command line', () =>
  expectToResume('command', async (out) => {
    const { code, stderr } = await command(commandOf(out));
    expect(code, stderr).toBe(0);
    const [, written, existing = 0] = /Wrote (\d+) tiles? to .*?(?:, which had (\d+))?\.$/m.exec(stderr);
    return { written: Number(written), existing: Number(existing) };
  }));

import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { DATA, root } from './bundle.js';

const FLAGS = '--lon longitude --lat latitude --zoom 2-7 --spread 1 --cmap #7aa7e0,#2a5cbf';

/** Draws the gallery's tiles with the built command, and returns their folder. Later calls find them there. */
export async function buildDemoTiles(dist) {
  const out = join(root, 'node_modules', '.cache', 'pixelfold', 'tiles');
  const args = [join(dist, 'cli.js'), 'tiles', join(DATA, 'zipcodes.csv'), ...FLAGS.split(' '), '--out', out];
  const run = (...more) => promisify(execFile)(process.execPath, [...args, '--backend', 'cpu', ...more]);
  await run().catch(() => run('--overwrite'));
  return out;
}

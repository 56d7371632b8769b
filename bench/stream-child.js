// Draws one view of some files, and prints what that took.
import { open, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const { dist, paths, agg, xRange } = JSON.parse(process.argv[2]);
const { createEngine, points, streamSource } = await import(pathToFileURL(join(dist, 'index.js')).href);

let bytesRead = 0;
async function fileAt(path) {
  const handle = await open(path);
  async function read(start, end) {
    bytesRead += end - start;
    return (await handle.read(new Uint8Array(end - start), 0, end - start, start)).buffer;
  }
  return { size: (await handle.stat()).size, read };
}

const start = performance.now();
const engine = await createEngine({ backend: 'cpu' });
const source = await streamSource(await Promise.all(paths.map(fileAt)));
const view = { width: 900, height: 525, xRange, yRange: [0, 1] };
const { data } = await engine.run(source, [points({ x: 'x', y: 'y', agg })], view);
const counted = agg.type === 'count' ? data.reduce((a, b) => a + b, 0) : undefined;
// On Linux, maxRSS starts at that of the parent.
const status = await readFile('/proc/self/status', 'utf8').catch(() => '');
const peakBytes = 1024 * (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
console.log(JSON.stringify({ ms: performance.now() - start, peakBytes, bytesRead, counted }));
engine.destroy();

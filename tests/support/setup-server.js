// Starts one server for all the test files of a project, with the harness and the gallery.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findBrowser } from '../../scripts/browser.js';
import { bundle, DATA, root } from '../../scripts/bundle.js';
import { buildDemoPyramid } from '../../scripts/demo-pyramid.js';
import { buildDemoTiles } from '../../scripts/demo-tiles.js';
import { serve } from '../../scripts/serve.js';
import { buildDemoScripts, DEMOS } from '../../scripts/site.js';

function once(build) {
  let built;
  return () => (built ??= build());
}

export default async function setup(project) {
  const scratch = await mkdtemp(join(tmpdir(), 'pixelfold-'));
  await bundle({
    entryPoints: ['tests/support/harness.js'],
    outdir: join(scratch, 'tests'),
    sourcemap: false,
  });
  const mounts = [
    ['/tests/', join(scratch, 'tests')],
    ['/tests/', join(root, 'tests')],
    ['/data/', DATA],
  ];
  // Few tests open the gallery, so it is built when one first asks for it.
  const server = await serve([
    ...mounts,
    ['/tiles/', once(() => buildDemoTiles(project.getProvidedContext().dist))],
    ['/galaxy/', once(() => buildDemoPyramid(project.getProvidedContext().dist))],
    ['/', DEMOS],
    ['/', once(() => buildDemoScripts(join(scratch, 'site')))],
  ]);
  project.provide('mounts', mounts);
  project.provide('origin', server.url);
  // Here, so that test files do not race to unpack a browser.
  await findBrowser();
  return async () => {
    server.close();
    await rm(scratch, { recursive: true, force: true });
  };
}

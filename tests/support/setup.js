// Builds the package, and starts one server, for all test files.
import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findBrowser } from '../../scripts/browser.js';
import { bundle, root } from '../../scripts/bundle.js';
import { buildPackage } from '../../scripts/package.js';
import { serve } from '../../scripts/serve.js';
import { buildSite } from '../../scripts/site.js';

export default async function setup({ provide }) {
  const scratch = await mkdtemp(join(tmpdir(), 'pixelfold-'));
  await bundle({ entryPoints: ['tests/support/harness.js'], outdir: join(scratch, 'tests') });
  // Inside the project, where the package's dependencies can be found.
  await mkdir(join(root, '.site'), { recursive: true });
  const dist = await mkdtemp(join(root, '.site', 'package-'));
  await buildPackage(dist);
  provide('dist', dist);
  const mounts = [
    ['/tests/', join(scratch, 'tests')],
    ['/tests/', join(root, 'tests')],
    ...(await buildSite(join(scratch, 'site'), dist)),
  ];
  const server = await serve(mounts);
  provide('mounts', mounts);
  provide('origin', server.url);
  // Here, so that test files do not race to unpack a browser.
  await findBrowser();
  return async () => {
    server.close();
    for (const folder of [scratch, dist]) await rm(folder, { recursive: true, force: true });
  };
}

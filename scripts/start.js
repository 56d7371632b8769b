import { join } from 'node:path';
import { root } from './bundle.js';
import { buildPackage } from './package.js';
import { serve } from './serve.js';
import { buildSite } from './site.js';

// The command, which draws the gallery's tiles.
const dist = join(root, '.site', 'package');
await buildPackage(dist);
const { url } = await serve(
  await buildSite(join(root, '.site', 'gallery'), dist),
  Number(process.env.PORT ?? 5173),
);
console.log(`\nThe Pixelfold gallery is at ${url}/\n`);

import { join } from 'node:path';
import { root } from './bundle.js';
import { serve } from './serve.js';
import { buildSite } from './site.js';

await import('./build.js');
const { url } = await serve(await buildSite(join(root, '.site')), Number(process.env.PORT ?? 5173));
console.log(`\nThe Pixelfold gallery is at ${url}/\n`);

// Writes the gallery as static files into site/, or the folder that is its argument.
import { join, resolve } from 'node:path';
import { root } from './bundle.js';
import { writeSite } from './site.js';

const folder = resolve(process.argv[2] ?? join(root, 'site'));
await writeSite(folder, join(root, 'dist'));
console.log(`The gallery is in ${folder}. It works under any path.`);

// Writes dist/.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './bundle.js';
import { buildDist } from './dist.js';

const dist = join(root, 'dist');
await rm(dist, { recursive: true, force: true });
await buildDist(dist);

import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { root } from './bundle.js';
import { buildPackage } from './package.js';
import { buildScripts } from './script-build.js';

await rm(join(root, 'dist'), { recursive: true, force: true });

await buildPackage('dist');
await buildScripts(join(root, 'dist'));

// Rewrites the docs' tables of options from the declarations.
import { writeFileSync } from 'node:fs';
import { readCatalog } from './catalog.js';
import { docsFor } from './option-tables.js';

const { pages, missing } = await docsFor(await readCatalog());
for (const [path, text] of pages) writeFileSync(path, text);
if (missing.length > 0) console.error(`No table has ${missing.join(', ')}.`);

import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createProgram, writeDeclarations } from './declarations.js';
import { appSchema } from './describe/app-schema.js';
import { readCatalog } from './describe/catalog.js';
import { manifestOf } from './describe/manifest.js';
import { thirdPartyNotices } from './notices.js';
import { buildPackage, buildWidget } from './package.js';
import { buildScripts } from './script-build.js';

/** Writes everything that is published. */
export async function buildDist(dist) {
  await buildPackage(dist);
  await buildScripts(dist);
  await buildWidget(dist);
  await writeFile(join(dist, 'third-party-notices.txt'), await thirdPartyNotices());

  const program = createProgram();
  writeDeclarations(program, join(dist, 'types'));
  const catalog = await readCatalog(program);
  await writeFile(join(dist, 'custom-elements.json'), JSON.stringify(manifestOf(catalog)));
  await writeFile(join(dist, 'app.schema.json'), JSON.stringify(appSchema(catalog)));
}

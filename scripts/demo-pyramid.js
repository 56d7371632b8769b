import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { root } from './bundle.js';

/** A number from 0 to 1 that depends only on the row, and on which of its numbers it is. */
const uniform = (which) => `((CAST(hash(8 * i + ${which}) >> 11 AS DOUBLE) + 5e-1) / 9007199254740992e0)`;
const normal = (which) => `sqrt(-2 * ln(${uniform(which)})) * cos(2 * pi() * ${uniform(which + 1)})`;

/** A spiral galaxy: old stars in a bulge, young ones along two arms, and the rest in a disc. */
const STARS = `
  SELECT 'PF-' || i AS star, population,
    CAST(radius * cos(angle) + scatter * across AS FLOAT) AS x,
    CAST(0.62 * (radius * sin(angle) + scatter * up) AS FLOAT) AS y,
    CAST(round(age, 2) AS FLOAT) AS age
  FROM (
    SELECT i, ${normal(0)} AS across, ${normal(2)} AS up,
      CASE WHEN i % 8 = 0 THEN 'bulge' WHEN i % 8 < 5 THEN 'arm' ELSE 'disc' END AS population,
      CASE WHEN population = 'bulge' THEN 0 ELSE 1 + 14 * ${uniform(4)} * ${uniform(5)} END AS radius,
      CASE WHEN population = 'arm' THEN pi() * (i % 2) + 3.2 * ln(radius) ELSE 2 * pi() * ${uniform(6)} END AS angle,
      CASE WHEN population = 'arm' THEN 0.1 + radius / 16 ELSE 0.7 END AS scatter,
      CASE population WHEN 'bulge' THEN 10 WHEN 'disc' THEN 4 ELSE 0 END + 3 * ${uniform(7)} AS age
    FROM range(3000000) AS rows(i)
  )`;

const FLAGS = [':memory:', '--query', STARS, '--agg', 'mean(age)', '--agg', 'by(population)'];

/** Builds the gallery's pyramid with the built command, and returns its folder. Later calls find it there. */
export async function buildDemoPyramid(dist) {
  const name = createHash('sha256').update(String(FLAGS)).digest('hex').slice(0, 8);
  const out = join(root, 'node_modules', '.cache', 'pixelfold', `galaxy-${name}`);
  if (!existsSync(join(out, 'pyramid.json')))
    await promisify(execFile)(process.execPath, [join(dist, 'cli.js'), 'pyramid', ...FLAGS, '--out', out]);
  return out;
}

import { aboutOf } from '../../core/about.js';
import { boolean, text } from '../../core/options/types.js';
import { checkOptions, OptionPath } from '../../core/options/schema.js';
import { tileFlags, type TileOptions } from '../../tiles/options.js';
import { renderTiles } from '../../tiles/render-tiles.js';
import { isS3 } from '../../tiles/stores/s3.js';
import { runFlags, withEngine } from './engine.js';
import { parseFlags, usageError } from './flags.js';
import { gridOf } from './grids.js';
import { inputFlags, inputOf } from './input.js';
import { pipelineFlags, stepsOf } from './pipeline-flags.js';

const degreeFlags = { lon: text, lat: text };
const s3Flags = { endpoint: text, region: text, public: boolean };

export async function tiles(args: string[], signal: AbortSignal): Promise<void> {
  const given = parseFlags(
    args,
    { ...tileFlags, ...runFlags, ...degreeFlags, ...s3Flags, ...pipelineFlags, ...inputFlags },
    true,
  );
  if (!given.has('out')) throw usageError('--out must name a folder, a .pmtiles file or an s3:// address.');
  if (!given.has('zoom')) throw usageError('--zoom must name the levels, such as 0-8.');
  const { lon, lat } = given.read(degreeFlags);
  const crs = aboutOf(await gridOf(given, { signal }))?.crs;
  const inMetres = crs?.units === 'meters' || ['x', 'y', 'x0', 'y0'].some(given.has);
  if (given.has('lon') !== given.has('lat') || (given.has('lon') && inMetres))
    throw usageError('give --lon and --lat, or for metres --x and --y.');
  const own = { units: inMetres ? 'meters' : 'degrees', ...given.read(tileFlags) };
  const { out, units, shard } = checkOptions(tileFlags, own, new OptionPath('invalid-option', 'tiles'));
  if (given.has('lon') && units !== 'degrees') throw usageError('--lon and --lat are in degrees.');
  const stray = Object.keys(s3Flags).find(given.has);
  if (stray && !isS3(out)) throw usageError(`--${stray} goes only with --out s3://.`);
  const steps = await stepsOf(given, signal, lon === undefined ? {} : { x: lon, y: lat });

  await withEngine('tiles', given, signal, async (engine, task) => {
    const options = { ...own, s3: given.read(s3Flags), ...task } as TileOptions;
    const { written, existing } = await renderTiles(
      engine,
      await inputOf(given, task, { needsDegrees: units === 'degrees' }),
      steps,
      options,
    );
    if (written + existing === 0 && shard.count === 1)
      return `Wrote no tiles to ${out}: nothing shows on the map. Are the coordinates in ${units}?`;
    const [now, before] = [written, existing].map((count) => count.toLocaleString('en'));
    return `Wrote ${now} ${written === 1 ? 'tile' : 'tiles'} to ${out}${existing > 0 ? `, which had ${before}` : ''}.`;
  });
}

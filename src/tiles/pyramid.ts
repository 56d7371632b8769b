import { loadColors } from '../core/color/named-colors.js';
import { isWindowed } from '../core/about.js';
import { isRecord } from '../core/util.js';
import { Engine } from '../engine/engine.js';
import { outOfMemory, PixelfoldError } from '../core/errors.js';
import { checkInput, isSource, rowsIn } from '../core/input.js';
import { checkOptions, OptionPath } from '../core/options/schema.js';
import type { Plan } from '../engine/plan.js';
import { canMix } from '../sources/grids.js';
import { planGlyph } from '../steps/glyphs/plan-glyph.js';
import { planMixing } from '../steps/mixing.js';
import { points } from '../steps/glyphs/points.js';
import { background } from '../steps/image/background.js';
import { checkSteps, type CheckedStep, type Step } from '../steps/registry.js';
import { fillsView, isGlyph, isStep, leadingFilters } from '../steps/traits.js';
import type { RowSource } from '../sources/source.js';
import { checksum } from './checksum.js';
import { describe } from './description.js';
import type { TileSource, TileSetup } from './sources/tile-source.js';
import { LevelSteps, marginOf } from './level-steps.js';
import { Level, type Pyramid } from './level.js';
import { loadedTileSource } from './sources/loaded.js';
import { memoryTileSource } from './sources/memory.js';
import { tileSchema, type CheckedTileOptions, type TileReport } from './options.js';
import { Output } from './output.js';
import { dataTileSource } from './sources/data-source.js';
import { isTile } from './stores/store.js';
import { supertilesOf } from './supertiles.js';
import { TileSet, worldOf } from './world.js';

function checkTileOptions(engine: unknown, input: unknown, given: unknown): CheckedTileOptions {
  const path = new OptionPath('invalid-option', 'renderTiles');
  if (!(engine instanceof Engine)) path.fail('its first argument must be an engine from createEngine().');
  const { signal, onProgress, ...own } = isRecord(given)
    ? given
    : path.at('options').expected('an object', given);
  const options = { ...checkOptions(tileSchema, own, path), signal, onProgress } as CheckedTileOptions;
  if ((input === null || input === undefined) === !options.load) path.fail('needs either an input or load.');
  if (options.bounds && (!options.load || options.bounds.length > 4))
    path.at('bounds').fail('are four numbers, and go with load.');
  if (options.overwrite && options.shard.count > 1)
    path.at('overwrite').fail("cannot go with shard, since each would remove the others' tiles.");
  return options;
}

async function tileSourcesOf(
  input: unknown,
  setup: TileSetup,
  { load, bounds, zoom, supertile }: CheckedTileOptions,
): Promise<TileSource[]> {
  const world = worldOf(setup.units, 1);
  if (load) {
    const [left, bottom, right, top] = bounds ?? [
      world.xRange[0],
      world.yRange[0],
      world.xRange[1],
      world.yRange[1],
    ];
    return [
      loadedTileSource(load, setup, {
        minZoom: zoom[0],
        depth: Math.log2(supertile),
        xRange: [left, right],
        yRange: [bottom, top],
      }),
    ];
  }
  if (isSource(input) && !isWindowed(input))
    return [await dataTileSource(rowsIn(input)?.source as RowSource, setup)];
  const tileSources: TileSource[] = [];
  for (const item of Array.isArray(checkInput(input)) ? (input as unknown[]) : [input])
    tileSources.push(await memoryTileSource(item, setup));
  return tileSources;
}

async function tilesOf(tileSources: TileSource[], zoom: number): Promise<TileSet> {
  const all = new TileSet(zoom);
  for (const tileSource of tileSources)
    for (const tile of (await tileSource.tiles(zoom)).tiles) all.add(...tile);
  return all;
}

/** Where the step is that fills a view. It and the filters before it are what a tile source draws. */
function firstStepIn(checked: CheckedStep[]): number {
  const at = leadingFilters(checked).filters.length;
  if (at < checked.length && fillsView(checked[at])) return at;
  const which = at === checked.length ? 'the steps have none' : `${checked[at].op} is none`;
  throw new PixelfoldError(
    'invalid-step',
    `renderTiles: needs a step that fills a view, such as points() or regrid(), and ${which}.`,
  );
}

/**
 * A plan's steps, with sums of colours in place of the layers of a `by` where that can be done. A whole map always has
 * an empty pixel, so nothing else needs to be checked.
 */
async function withMixing({ steps, checkedInput }: Plan, signal?: AbortSignal): Promise<CheckedStep[]> {
  const { filters, rest } = leadingFilters(steps);
  const [first, ...later] = rest;
  const hasLayers = first && isGlyph(first) && first.agg?.type === 'by';
  if (!hasLayers || Array.isArray(checkedInput) || (isSource(checkedInput) && !canMix(first)))
    return [...steps];
  const mixing = await planMixing(await planGlyph(checkedInput, first), [first, ...later], signal);
  return [...filters, ...((mixing?.steps as CheckedStep[] | undefined) ?? rest)];
}

async function renderLevels(
  levels: Level[],
  output: Output,
  { shard, onProgress }: CheckedTileOptions,
): Promise<number> {
  let place = 0;
  const shares = levels.map((level) => level.supertiles.filter(() => place++ % shard.count === shard.index));
  const total = shares.flat().length;
  let [loaded, written] = [0, 0];
  for (const [i, level] of levels.entries()) {
    const due = shares[i].filter((supertile) => !level.isDone(supertile));
    loaded += shares[i].length - due.length;
    if (due.length === 0) continue;
    const measure = (): ReturnType<Level['measure']> =>
      level.measure((done, all) => onProgress?.({ phase: 'scales', loaded: done, total: all }));
    for await (const count of level.render(due, await output.statistics(level.zoom, measure))) {
      written += count;
      onProgress?.({ phase: 'tiles', loaded: ++loaded, total });
    }
  }
  return written;
}

export async function renderPyramid(
  engine: Engine,
  given: unknown,
  allSteps: unknown,
  givenOptions: unknown,
): Promise<TileReport> {
  const options = checkTileOptions(engine, given, givenOptions);
  const {
    zoom: [minZoom, maxZoom],
    units,
    supertile,
    signal,
    postProcess,
    load,
  } = options;
  const output = new Output(options);
  let tileSources: TileSource[] = [];
  try {
    const all = checkSteps(allSteps);
    await Promise.all(all.map(loadColors));
    await output.open();
    // Steps on rows run once, for all levels.
    const plan = load ? undefined : await (await engine.compile(given, all, { signal })).advance({ signal });
    const input = plan ? plan.input : given;
    const checked = plan ? await withMixing(plan, signal) : all;
    const steps = checked as Step[];
    const first = firstStepIn(checked);
    const backgroundAt = checked.findIndex((step) => isStep(step, background));
    const end = backgroundAt < 0 ? steps.length : backgroundAt;
    const later = new LevelSteps(engine, checked[first], steps.slice(first + 1, end), signal);
    tileSources = await tileSourcesOf(
      input,
      {
        engine,
        filters: leadingFilters(checked).filters,
        step: checked[first],
        units,
        maxZoom,
        signal,
        onProgress: options.onProgress,
      },
      options,
    );

    const deepest = await tilesOf(tileSources, maxZoom);
    const margin = options.margin + marginOf(checked) + Number(!isStep(checked[first], points));
    const identities = await Promise.all(tileSources.map((tileSource) => tileSource.identify()));
    const jobOf = (isPublic: boolean): string => {
      const settings = [minZoom, maxZoom, units, supertile, margin, isPublic, `${load} ${postProcess}`];
      return checksum([JSON.stringify([allSteps, settings, identities, deepest.tiles])]);
    };
    await output.begin(jobOf(Boolean(options.s3?.public)), jobOf(!options.s3?.public));
    const existing = output.packed ?? [...output.existing].filter(isTile).length;

    const isList = !load && Array.isArray(checkInput(input));
    const pyramid: Pyramid = {
      engine,
      tileSources,
      isList,
      steps: later,
      finishing: steps.slice(end),
      postProcess,
      output,
      signal,
    };
    const levels: Level[] = [];
    for (let zoom = minZoom; zoom <= maxZoom && output.packed === undefined; zoom++)
      levels.push(
        new Level(pyramid, zoom, supertilesOf(await tilesOf(tileSources, zoom), supertile, margin)),
      );
    const written = await renderLevels(levels, output, options);
    await output.finish(describe(deepest, minZoom, { ...options, url: options.url ?? output.url }));
    return { written, existing };
  } catch (error) {
    throw outOfMemory(error) ?? error;
  } finally {
    output.close();
    await Promise.allSettled(tileSources.map((tileSource) => tileSource.release()));
  }
}

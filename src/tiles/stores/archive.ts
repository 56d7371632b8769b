// A PMTiles file in the making. Its tiles gather in a folder beside it, and are packed once all are there.
import type { TileJson } from '../description.js';
import type { Shard } from '../shards.js';
import { fileSystem, unlessAbsent } from './folder.js';
import { packArchive } from './pmtiles.js';
import type { TileStore } from './store.js';

export const stagingFolderOf = (archive: string): string => `${archive}.parts`;
const packingOf = (archive: string): string => `${archive}.packing`;

/** The last shard to finish packs. Renaming the folder decides who that is, if two finish at once. */
export async function packIfLast(
  archive: string,
  staging: TileStore,
  { index, count }: Shard,
  about: TileJson,
  job: string,
): Promise<void> {
  const fs = await fileSystem();
  await staging.put(`pixelfold/done-${index}-of-${count}`, new Uint8Array());
  const paths = await staging.list();
  const done = paths.filter((path) => /^pixelfold\/done-\d+-of-(\d+)$/.exec(path)?.[1] === String(count));
  if (done.length < count) return;
  if (!(await fs.rename(stagingFolderOf(archive), packingOf(archive)).then(() => true, unlessAbsent))) return;
  await packArchive(fs, packingOf(archive), paths, archive, about, job);
  await fs.rm(packingOf(archive), { recursive: true });
}

/** A run that was cut short while it packed has left its tiles under the other name. */
export async function resumePacking(archive: string): Promise<void> {
  const fs = await fileSystem();
  const exists = async (path: string): Promise<boolean> => Boolean(await fs.stat(path).catch(unlessAbsent));
  // With the archive there and no draft of it, only the clearing up was cut short.
  if ((await exists(archive)) && !(await exists(`${packingOf(archive)}/archive.draft`)))
    return fs.rm(packingOf(archive), { recursive: true, force: true });
  await fs.rename(packingOf(archive), stagingFolderOf(archive)).catch(unlessAbsent);
}

import { remember } from '../../core/util.js';
import { importAtRunTime, type TileStore } from './store.js';

export type FileSystem = typeof import('node:fs/promises');

export const fileSystem = (): Promise<FileSystem> =>
  importAtRunTime(
    'node:fs/promises',
    'only Node writes files. In a page, give out a Map or a store of your own.',
  );

/** For a `catch`: nothing where a file is absent. */
export function unlessAbsent(error: { code?: string }): undefined {
  if (error.code !== 'ENOENT') throw error;
  return undefined;
}

/** A draft has the same name in each run of a shard, so that a run which resumes replaces any that was left. */
export async function folderStore(root: string, shard: number): Promise<TileStore> {
  const fs = await fileSystem();
  const folders = new Map<string, Promise<unknown>>();
  const entriesOf = async (folder: string, depth: number): Promise<string[]> => {
    const found: string[][] = [];
    for (const entry of (await fs
      .readdir(`${root}/${folder}`, { withFileTypes: true })
      .catch(unlessAbsent)) ?? []) {
      const isOurs = depth < 2 && /^(\d+|pixelfold)$/.test(entry.name);
      found.push(
        !entry.isDirectory()
          ? [folder + entry.name]
          : isOurs
            ? await entriesOf(`${folder}${entry.name}/`, depth + 1)
            : [],
      );
    }
    return found.flat();
  };
  return {
    get: (path) => fs.readFile(`${root}/${path}`).catch(unlessAbsent),
    async put(path, bytes) {
      const [target, folder] = [`${root}/${path}`, `${root}/${path.replace(/[^/]*$/, '')}`];
      await remember(folders, folder, () => fs.mkdir(folder, { recursive: true }));
      await fs.writeFile(`${target}.${shard}.draft`, bytes);
      await fs.rename(`${target}.${shard}.draft`, target);
    },
    remove: (path) => fs.rm(`${root}/${path}`, { force: true }),
    list: () => entriesOf('', 0),
  };
}

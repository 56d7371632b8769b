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

/** Files are written as drafts and then renamed. A shard always uses the same names, so it overwrites its own leftovers. */
export async function folderStore(root: string, shard: number): Promise<TileStore> {
  const fs = await fileSystem();
  const folders = new Map<string, Promise<unknown>>();
  const entriesOf = async (folder: string, depth: number): Promise<string[]> => {
    const found: string[][] = [];
    const entries = await fs.readdir(`${root}/${folder}`, { withFileTypes: true }).catch(unlessAbsent);
    for (const entry of entries ?? []) {
      const isOurs = depth < 2 && /^(\d+|pixelfold)$/.test(entry.name);
      if (!entry.isDirectory()) found.push([folder + entry.name]);
      else if (isOurs) found.push(await entriesOf(`${folder}${entry.name}/`, depth + 1));
    }
    return found.flat();
  };
  return {
    get: (path) => fs.readFile(`${root}/${path}`).catch(unlessAbsent),
    async put(path, bytes) {
      const target = `${root}/${path}`;
      const folder = `${root}/${path.replace(/[^/]*$/, '')}`;
      await remember(folders, folder, () => fs.mkdir(folder, { recursive: true }));
      await fs.writeFile(`${target}.${shard}.draft`, bytes);
      await fs.rename(`${target}.${shard}.draft`, target);
    },
    remove: (path) => fs.rm(`${root}/${path}`, { force: true }),
    list: () => entriesOf('', 0),
  };
}

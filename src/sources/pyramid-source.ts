import type { DataSource } from '../core/data-source.js';
import { loadPart } from '../core/on-demand.js';
import type { TaskOptions } from '../core/task.js';
import type { FullView, View } from '../core/view.js';
import type { PyramidStats } from './pyramid/store.js';

export interface PyramidOptions extends Pick<TaskOptions, 'signal'> {
  /** About how much memory its cache may take. By default, 128 MiB. */
  cacheBytes?: number;
}

export interface PyramidSource extends DataSource {
  /** How many rows it has. */
  readonly length: number;
  /** The view that covers this one and is drawn from the levels. Its cells are 0.7 to 1.4 of the given pixels. */
  snap(view: View): FullView;
  stats(): PyramidStats;
}

/** Whether a file's name is that of a pyramid's manifest. */
export const isManifest = (file: unknown): file is string | URL =>
  (typeof file === 'string' || file instanceof URL) && /(^|[\\/])pyramid\.json($|[?#])/.test(String(file));

/** The folder that `pixelfold pyramid` writes, by the address of its `pyramid.json`, or in Node by that file's path. */
export async function pyramidSource(
  manifest: string | URL,
  options: PyramidOptions = {},
): Promise<PyramidSource> {
  return (await loadPart(() => import('./pyramid/open.js'))).openPyramid(manifest, options);
}

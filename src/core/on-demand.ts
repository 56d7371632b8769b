import { wrapError } from './errors.js';

const loads = new WeakMap<() => Promise<unknown>, Promise<unknown>>();

/** Calls `load` only the first time, since even a cached `import()` can take a task. After a failure it is called again. */
export function loadOnce<Module>(load: () => Promise<Module>): Promise<Module> {
  let loading = loads.get(load) as Promise<Module> | undefined;
  if (!loading) {
    loading = loadPart(load);
    loads.set(load, loading);
    loading.catch(() => loads.delete(load));
  }
  return loading;
}

export const loadPart = <Module>(load: () => Promise<Module>): Promise<Module> =>
  load().catch((error) => {
    throw wrapError(error, 'load-failed', 'A part of Pixelfold could not be loaded');
  });

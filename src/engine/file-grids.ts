// Grids and meshes from files, as a view needs them.
import { aboutOf, isWindowed } from '../core/about.js';
import { checkGridUnits } from '../core/grid-units.js';
import { hostValue, type Flow, type Run } from './flow.js';

/** Checks their coordinates against the view's scales, and reads the windows of those that are still in their files. */
export async function withWindows({ options }: Run, flow: Flow, items: unknown[]): Promise<Flow> {
  const { view, host } = flow;
  if (view?.yScale === 'mercator')
    for (const item of items) checkGridUnits(aboutOf(item), 'degrees', 'view', 'a Mercator axis');
  if (view?.wrap) for (const item of items) checkGridUnits(aboutOf(item), 'degrees', 'view', 'wrap');
  if (!items.some(isWindowed)) return flow;
  const windows = await Promise.all(
    items.map((item) => (isWindowed(item) ? item.inView(view, options) : item)),
  );
  return { ...flow, host: hostValue(Array.isArray(host.checked) ? windows : windows[0]) };
}

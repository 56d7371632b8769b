// Positions for a graph's nodes and paths for its edges. Each is kept for as long as the graph lives.
import { noteDerived, derive } from '../../core/derived.js';
import type { TaskOptions } from '../../core/task.js';
import { bundlePaths, type BundleSettings } from './bundling.js';
import type { Device } from './device.js';
import type { ForceSettings } from './force.gpu.js';
import { ForceSimulation } from './force.js';
import { positionsIn, type Network, type Positions } from './network.js';
import type { Paths } from './paths.js';
import { circularPositions, randomPositions } from './simple-layouts.js';

/** Only finished work is kept, so that one caller's signal never cancels another's. */
async function once<T>(
  sources: (object | undefined)[],
  what: unknown,
  make: () => T | Promise<T>,
): Promise<T> {
  const present = sources.filter((each) => each !== undefined);
  const slot = derive(present, JSON.stringify(what), (): { made?: T } => ({}));
  return (slot.made ??= noteDerived(present, await make()));
}

/** Where a step finds the nodes: in the columns that it names, or where the layout before it left them. */
export function startOf(
  network: Network,
  step: { op: string; x?: string; y?: string },
  laidOut?: Positions,
): Positions | undefined {
  return step.x === undefined && step.y === undefined ? laidOut : positionsIn(step.op, network, step);
}

export const seededPositions = ({ links }: Network, seed: number): Promise<Positions> =>
  once([links], ['random', seed], () => randomPositions(links.nodeCount, seed));

export const circlePositions = ({ links }: Network): Promise<Positions> =>
  once([links], 'circle', () => circularPositions(links.nodeCount));

export function forcePositions(
  device: Device,
  network: Network,
  settings: ForceSettings & { iterations: number },
  start?: Positions,
  options?: TaskOptions,
): Promise<Positions> {
  return once([network.links, network.weight?.values, start?.x, start?.y, device], settings, async () => {
    const simulation = new ForceSimulation(device, network, settings, start);
    await simulation.step(settings.iterations, options);
    return simulation.positions;
  });
}

export function bundledPaths(
  device: Device,
  network: Network,
  positions: Positions,
  settings: BundleSettings,
  options?: TaskOptions,
): Promise<Paths> {
  return once([network.links, network.weight?.values, positions.x, positions.y, device], settings, () =>
    bundlePaths(device, network, positions, settings, options),
  );
}

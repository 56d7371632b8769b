// The steps that read a graph give tables, so the steps after them are a run of their own.
import { withColumns } from '../core/table/computed.js';
import { adopt, derive } from '../core/derived.js';
import type { Table } from '../core/table/table.js';
import type { TaskOptions } from '../core/task.js';
import { PixelfoldError, throwIfAborted } from '../core/errors.js';
import { bundlePaths } from '../steps/graph/bundling.js';
import { ForceSimulation } from '../steps/graph/force.js';
import {
  networkOf,
  positionsIn,
  type LinkOptions,
  type Network,
  type Positions,
} from '../steps/graph/network.js';
import { pathTable, straightPaths, type Paths } from '../steps/graph/paths.js';
import { circularPositions, randomPositions } from '../steps/graph/simple-layouts.js';
import { linkSchema } from '../steps/graph/options.js';
import { checkInput } from '../core/input.js';
import { isGraphStep, type CheckedStep, type GraphOp } from '../steps/registry.js';
import type { Engine } from './engine.js';

type PathStep = CheckedStep<'connect' | 'bundle'>;
type LayoutStep = Exclude<CheckedStep<GraphOp>, PathStep>;

const makesPaths = (step: CheckedStep): step is PathStep => step.op === 'connect' || step.op === 'bundle';

/** Keeps what a step made for as long as its inputs live, so that another view of it costs only the drawing. */
async function once<T>(sources: object[], step: CheckedStep, make: () => T | Promise<T>): Promise<T> {
  const slot = derive(sources, JSON.stringify(step), (): { made?: T } => ({}));
  return (slot.made ??= adopt(sources, await make()));
}

const sourcesOf = (engine: Engine, { links, weight }: Network, positions?: Positions): object[] =>
  [links, weight?.values, positions?.x, positions?.y, engine].filter((each) => each !== undefined);

/** Where a step finds the nodes: in the columns that it names, or where the layout before it left them. */
export function startOf(
  network: Network,
  step: { op: string; x?: string; y?: string },
  laidOut?: Positions,
): Positions | undefined {
  return step.x === undefined && step.y === undefined ? laidOut : positionsIn(step.op, network, step);
}

export function layOut(
  engine: Engine,
  network: Network,
  step: LayoutStep,
  before?: Positions,
  options?: TaskOptions,
): Promise<Positions> {
  const { nodeCount } = network.links;
  const start = step.op === 'forceLayout' ? startOf(network, step, before) : undefined;
  return once(sourcesOf(engine, network, start), step, async () => {
    if (step.op === 'randomLayout') return randomPositions(nodeCount, step.seed);
    if (step.op === 'circularLayout') return circularPositions(nodeCount);
    const simulation = new ForceSimulation(engine, network, step, start);
    await simulation.step(step.iterations, options);
    return simulation.positions;
  });
}

export async function route(
  engine: Engine,
  network: Network,
  step: PathStep,
  positions: Positions,
  options?: TaskOptions,
): Promise<Paths> {
  if (step.op === 'connect') return straightPaths(network.links, positions);
  return once(sourcesOf(engine, network, positions), step, () =>
    bundlePaths(engine, network, positions, step, options),
  );
}

export function leadingSteps(steps: CheckedStep[]): CheckedStep<GraphOp>[] {
  const leading = steps.filter(isGraphStep);
  for (const [i, step] of leading.entries()) {
    if (step === steps[i] && (i === 0 || !makesPaths(leading[i - 1]))) continue;
    throw new PixelfoldError(
      'invalid-step',
      `${step.op}: reads a graph, so only layouts can come before it, not ${steps[steps.indexOf(step) - 1].op}.`,
    );
  }
  return leading;
}

export async function tableOf(
  engine: Engine,
  input: unknown,
  steps: CheckedStep<GraphOp>[],
  options?: TaskOptions,
): Promise<Table> {
  const given = checkInput(input);
  const named: LinkOptions = {};
  let positions: Positions | undefined;
  for (let i = 0; ; i++) {
    const step = steps[i];
    throwIfAborted(options?.signal);
    for (const name of Object.keys(linkSchema) as (keyof LinkOptions)[])
      Object.assign(named, { [name]: step[name] ?? named[name] });
    const usesWeights = step.op === 'forceLayout' || step.op === 'bundle';
    const network = networkOf(step.op, given, usesWeights ? named : { ...named, weight: false });
    if (!makesPaths(step)) positions = await layOut(engine, network, step, positions, options);
    if (i < steps.length - 1) continue;

    let table = withColumns(network.nodes, positions ?? {});
    if (makesPaths(step)) {
      const ends = startOf(network, step, positions) ?? positionsIn(step.op, network, step);
      table = pathTable({ ...network, nodes: table }, await route(engine, network, step, ends, options));
    }
    // By this, releasing the graph finds what was drawn from the table.
    return derive([network.links], table.key, () => table);
  }
}

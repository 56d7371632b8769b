// The steps that read a graph. A layout gives a table of the nodes, and the next step carries on from the graph behind it.
import type { CheckedInput } from '../../core/input.js';
import type { Checked } from '../../core/options/schema.js';
import { withColumns } from '../../core/table/computed.js';
import type { Table } from '../../core/table/table.js';
import type { HostCode, HostContext } from '../host.js';
import { bundledPaths, forcePositions, seededPositions, startOf, circlePositions } from './arrange.js';
import { networkOf, positionsIn, type LinkOptions, type Network, type Positions } from './network.js';
import { pathTable, straightPaths, type Paths } from './paths.js';
import type { bundleSchema, forceSchema } from './shared-options.js';

type GraphStep = LinkOptions & { op: string; x?: string; y?: string };

/** What a layout leaves for the step after it. */
interface LaidOut {
  graph: CheckedInput | CheckedInput[];
  /** What one step says of the links holds for those after it. */
  links: LinkOptions;
  positions?: Positions;
}

const laidOut = new WeakMap<object, LaidOut>();

function open(step: GraphStep, { input }: HostContext, usesWeights: boolean): LaidOut & { network: Network } {
  const before = laidOut.get(input) ?? { graph: input, links: {} };
  const links = {
    source: step.source ?? before.links.source,
    target: step.target ?? before.links.target,
    id: step.id ?? before.links.id,
    weight: step.weight ?? before.links.weight,
  };
  const network = networkOf(step.op, before.graph, usesWeights ? links : { ...links, weight: false });
  return { ...before, links, network };
}

function nodeTable({ graph, links, network }: LaidOut & { network: Network }, positions: Positions): Table {
  const table = withColumns(network.nodes, positions);
  laidOut.set(table, { graph, links, positions });
  return table;
}

export const randomLayout: HostCode<GraphStep & { seed: number }> = async (step, context) => {
  const opened = open(step, context, false);
  return nodeTable(opened, await seededPositions(opened.network, step.seed));
};

export const circularLayout: HostCode<GraphStep> = async (step, context) => {
  const opened = open(step, context, false);
  return nodeTable(opened, await circlePositions(opened.network));
};

export const forceLayout: HostCode<GraphStep & Checked<typeof forceSchema> & { iterations: number }> = async (
  step,
  context,
) => {
  const opened = open(step, context, true);
  const start = startOf(opened.network, step, opened.positions);
  return nodeTable(opened, await forcePositions(context.device, opened.network, step, start, context));
};

async function edgeTable(
  step: GraphStep,
  { network, positions }: LaidOut & { network: Network },
  route: (ends: Positions) => Paths | Promise<Paths>,
): Promise<Table> {
  const ends = startOf(network, step, positions) ?? positionsIn(step.op, network, step);
  const nodes = withColumns(network.nodes, positions ?? {});
  return pathTable({ ...network, nodes }, await route(ends));
}

export const connect: HostCode<GraphStep> = async (step, context) => {
  const opened = open(step, context, false);
  return edgeTable(step, opened, (ends) => straightPaths(opened.network.links, ends));
};

export const bundle: HostCode<GraphStep & Checked<typeof bundleSchema>> = async (step, context) => {
  const opened = open(step, context, true);
  return edgeTable(step, opened, (ends) => bundledPaths(context.device, opened.network, ends, step, context));
};

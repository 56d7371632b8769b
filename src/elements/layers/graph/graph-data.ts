// From what a <pf-graph> was given to the graph that it draws.
import { boundsOf } from '../../../core/dimensions.js';
import { PlainColumn, withColumns } from '../../../core/table/computed.js';
import { derive } from '../../../core/derived.js';
import type { Table } from '../../../core/table/table.js';
import type { Progress } from '../../../core/task.js';
import { PixelfoldError } from '../../../core/errors.js';
import { networkOf, positionsIn, type Network, type Positions } from '../../../steps/graph/network.js';
import type { Paths } from '../../../steps/graph/paths.js';
import { suppliedPaths } from '../../../steps/graph/supplied-paths.js';
import { current } from '../../../params/live.js';
import { checkInput, INPUT_NAMES, type CheckedInput } from '../../../core/input.js';
import { fromFraction, rangeFault, type Bounds, type Scale } from '../../../core/view.js';
import { DataLoader, type Consumer } from '../../data/data-loader.js';
import { isFile } from '../../../io/loaders.js';
import { AXES, type Axis, type AxisContent, type Layer } from '../../contracts.js';
import { optionsFrom } from '../../shared/properties.js';
import type { Arrangement } from './arrangement.js';
import { bundleStepOf, layoutStepOf, type GraphSettings } from './graph-options.js';

const OWNER = 'pf-graph';
/** As a share of the extent, so that the outermost nodes are whole. */
const MARGIN = 0.03;
const SIDES = ['nodes', 'paths'] as const;
type Side = (typeof SIDES)[number];

export interface GraphPlan {
  settings: GraphSettings;
  /** Its nodes have their degrees and their positions, in the columns that `axes` names. */
  network: Network;
  axes: Record<Axis, string>;
  positions: Positions;
  isLaidOut: boolean;
  paths?: Paths;
}

export class GraphData {
  readonly #element: Consumer & Partial<Record<Side, unknown>>;
  readonly #arrangement: Arrangement;
  readonly #loaders: DataLoader[];
  #nodes?: Table;

  constructor(element: Consumer & Partial<Record<Side, unknown>>, arrangement: Arrangement) {
    this.#element = element;
    this.#arrangement = arrangement;
    this.#loaders = SIDES.map((side) => {
      const loader = new DataLoader(() => {
        const given = current(element[side]) ?? undefined;
        return isFile(given) ? { src: given } : { data: given };
      });
      loader.consumers.add(element);
      return loader;
    });
  }

  get loading(): Promise<void> | undefined {
    return this.#loaders.find(({ loading }) => loading)?.loading;
  }

  get progress(): Progress | undefined {
    return this.#loaders.find(({ progress }) => progress)?.progress;
  }

  close(): void {
    this.#nodes = undefined;
    for (const loader of this.#loaders) loader.close();
  }

  /** Undefined until all its files have come. */
  plan(input: unknown, settings: GraphSettings): GraphPlan | undefined {
    for (const loader of this.#loaders) loader.open();
    if (input === undefined || this.loading) return undefined;
    const [ownNodes, ownPaths] = SIDES.map((side, i) => this.#tableOf(side, this.#loaders[i]));
    const network = networkOf(OWNER, graphOf(checkInput(input), ownNodes), {
      ...settings,
      id: settings.nodeId,
    });
    const { links } = network;

    const named: Partial<Record<Axis, string>> = optionsFrom(this.#element, { x: true, y: true });
    const hasPositions =
      AXES.some((axis) => named[axis] !== undefined) || AXES.every((axis) => network.nodes.resolve(axis));
    const layout = layoutStepOf(settings, hasPositions);
    const bundling = settings.bundle ? bundleStepOf(settings) : undefined;
    const { positions, paths } = this.#arrangement.update(network, {
      nodes: layout ?? positionsIn(OWNER, network, named),
      edges: ownPaths ? suppliedPaths(`${OWNER}, in the paths`, ownPaths, links.edgeCount) : bundling,
      animated: settings.animated ?? !matchMedia('(prefers-reduced-motion: reduce)').matches,
    });

    const degree = derive([links], 'degree', () => new PlainColumn(links.degrees));
    const axes = { x: 'x', y: 'y', ...(!layout && named) };
    const nodes = withColumns(network.nodes, {
      ...(!network.nodes.resolve('degree') && { degree }),
      // Nodes without any rows have no columns either.
      ...((layout || links.nodeCount === 0) && { [axes.x]: positions.x, [axes.y]: positions.y }),
    });
    // The layer knows its input by identity, and an equal table must not be drawn again.
    if (nodes.key !== this.#nodes?.key) this.#nodes = nodes;
    return {
      settings,
      network: { ...network, nodes: this.#nodes },
      axes,
      positions,
      isLaidOut: Boolean(layout),
      paths,
    };
  }

  #tableOf(side: Side, { error, value }: DataLoader): Table | undefined {
    if (error) throw error;
    const [table] = value === undefined ? [] : [checkInput(value)].flat();
    if (!table || table.kind === 'table') return table;
    throw new PixelfoldError(
      'invalid-input',
      `${OWNER}: ${side} must be a table, not ${INPUT_NAMES[table.kind]}.`,
    );
  }
}

/** An input that is a table holds the edges. */
function graphOf(input: CheckedInput | CheckedInput[], nodes?: Table): CheckedInput | CheckedInput[] {
  if (Array.isArray(input)) return input;
  if (input.kind === 'table') return { kind: 'graph', key: '', edges: input, nodes };
  return input.kind === 'graph' && nodes ? { ...input, nodes } : input;
}

const LAID_OUT: AxisContent = {
  label: '',
  time: false,
  bare: true,
  bounds: () => [boundsOf(-MARGIN, 1 + MARGIN)],
};

function withMargin(all: Bounds[], scale: Scale): Bounds[] {
  return all.map((own) => {
    const [low, high] = [-MARGIN, 1 + MARGIN].map((end) => fromFraction(end, [own.min, own.max], scale));
    return low < high && !rangeFault([low, high], scale) ? boundsOf(low, high) : own;
  });
}

/** A layout's positions lie from 0 to 1, and are no columns that a gesture could select by. */
export function graphAxes(isLaidOut: boolean, ofNodes: Layer['contents']): Layer['contents'] {
  const [x, y] = AXES.map((axis): AxisContent | undefined => {
    const content = ofNodes[axis];
    if (isLaidOut || !content) return content && LAID_OUT;
    const bounds: AxisContent['bounds'] = (scale, signal) => {
      const own = content.bounds(scale, signal);
      return Array.isArray(own) ? withMargin(own, scale) : own.then((found) => withMargin(found, scale));
    };
    return { ...content, bounds };
  });
  return { x, y };
}

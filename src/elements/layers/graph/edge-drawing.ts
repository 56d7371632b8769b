// The table and the steps that draw a graph's edges.
import type { Column } from '../../../core/table/column.js';
import { PlainColumn, GatheredColumn, withColumns } from '../../../core/table/computed.js';
import { derive } from '../../../core/derived.js';
import { RowMap } from '../../../core/table/row-map.js';
import type { Table } from '../../../core/table/table.js';
import { idOf } from '../../../core/util.js';
import { lines } from '../../../steps/glyphs/lines.js';
import { shade as shadeStep } from '../../../steps/image/shade.js';
import { blendOf } from '../../../steps/graph/blend.js';
import { ENDS, type End } from '../../../steps/graph/links.js';
import type { Network } from '../../../steps/graph/network.js';
import { pathColumnName, pathTable, type Paths } from '../../../steps/graph/paths.js';
import { parseColor } from '../../../core/color/color.js';
import { by, count, mean, sum, type By, type Reduction } from '../../../steps/reductions/reductions.js';
import { measuredColumn } from '../../../steps/reductions/reductions.js';
import type { GraphSettings } from './graph-options.js';

/** Columns that the drawing adds to the paths. */
export const WEIGHT = '#weight';
export const rowOfEnd = (end: End): string => `#${end}`;
const NODE = '#node';
const AMOUNT = '#amount';

/** Graphs with more edges are drawn without antialiasing, which is quicker, and in a crowd looks the same. */
const MAX_SMOOTH_EDGES = 20_000;
const COLORS = { light: '#33476b', dark: '#a9c4ee' };

type Options = Record<string, unknown>;

/** How the nodes are coloured: their reduction, and the options of their `shade` step. */
export interface NodeColors {
  reduction?: Reduction;
  shade: Options;
}

export interface EdgeDrawing {
  paths: Paths;
  table: Table;
  /** With pixels that are this many to a CSS pixel. */
  steps(pixelRatio: number): object[];
}

interface Coloring {
  paths?: Paths;
  columns?: Record<string, Column>;
  agg: Reduction;
  shade: Options;
}

function tableOf(network: Network, paths: Paths, columns?: Record<string, Column>): Table {
  const { links, weight } = network;
  const { runs } = paths;
  const rows = ENDS.map((end) => {
    const nodes = runs.nodes(links, end);
    return [rowOfEnd(end), derive([nodes], 'column', () => new PlainColumn(nodes.values))];
  });
  const weights = weight && derive([weight.values], 'column', () => new PlainColumn(weight.values.values));
  return withColumns(pathTable(network, paths), {
    ...Object.fromEntries(rows),
    ...(weights && { [WEIGHT]: GatheredColumn.of(weights, runs.edges) }),
    ...columns,
  });
}

const mixing = (grouping: By, amount: Reduction, colorKey?: unknown): Coloring => ({
  agg: { ...grouping, reduction: amount } as Reduction,
  shade: { colorKey, colorBaseline: 0 },
});

/** A path is drawn twice, fading out in its source's category and fading in in its target's. */
function blendedCategories({ links, nodes, weight }: Network, paths: Paths, grouping: By): Partial<Coloring> {
  const column = nodes.column(grouping.column, 'edge-color');
  const key = `categories ${[links, column, weight?.values ?? links].map(idOf)}`;
  return derive([paths.x, paths.y], key, () => {
    const { values: codes } = column.type === 'text' ? column.categories.codes : column.numbers;
    const ends = ENDS.map((end) => links[end].values);
    const differs = (edge: number): boolean => !Object.is(codes[ends[0][edge]], codes[ends[1][edge]]);
    const { paths: finer, along, copy } = blendOf(paths, differs, 2);
    const edges = finer.runs.edges.values;
    const amounts = along.map((part, i) => {
      const faded = copy[i] ? part : 1 - part;
      const share = differs(edges[i]) ? faded : 1;
      return share * (weight?.values.values[edges[i]] ?? 1);
    });
    const owners = new RowMap(edges.map((edge, i) => ends[copy[i]][edge]));
    return {
      paths: finer,
      columns: { [NODE]: new GatheredColumn(column, owners), [AMOUNT]: new PlainColumn(amounts) },
    };
  });
}

function blendedValues({ links, nodes }: Network, paths: Paths, name: string): Partial<Coloring> {
  const numbers = nodes.numbers(name, 'edge-color');
  return derive([paths.x, paths.y], `values ${[links, numbers].map(idOf)}`, () => {
    const valueAt = (end: End, edge: number): number => numbers.values[links[end].values[edge]];
    const { paths: finer, along } = blendOf(
      paths,
      (edge) => valueAt('source', edge) !== valueAt('target', edge),
      1,
    );
    const values = new Float64Array(along).map((part, i) => {
      const edge = finer.runs.edges.values[i];
      return (1 - part) * valueAt('source', edge) + part * valueAt('target', edge);
    });
    return { paths: finer, columns: { [AMOUNT]: new PlainColumn(values) } };
  });
}

function likeNodes(
  end: End | 'both',
  network: Network,
  paths: Paths,
  { reduction, shade }: NodeColors,
  amount: Reduction,
): Coloring {
  const atEnd = (name: string): string => `${end}.${network.nodes.resolve(name) ?? name}`;
  if (reduction?.type === 'by') {
    if (end !== 'both')
      return mixing({ ...reduction, column: atEnd(reduction.column) }, amount, shade.colorKey);
    const mixed = mixing({ ...reduction, column: NODE }, sum(AMOUNT), shade.colorKey);
    return { ...mixed, ...blendedCategories(network, paths, reduction) };
  }
  const { cmap, how, span } = shade;
  const name = measuredColumn(reduction);
  if (name === undefined) return { agg: amount, shade: { cmap } };
  const ramp = { cmap, how, span };
  return end === 'both'
    ? { agg: mean(AMOUNT), shade: ramp, ...blendedValues(network, paths, name) }
    : { agg: mean(atEnd(name)), shade: ramp };
}

function coloringOf(
  network: Network,
  paths: Paths,
  settings: GraphSettings,
  nodes: NodeColors,
  dark: boolean,
): Coloring {
  const { edgeColor: color, edgeAgg } = settings;
  const amount = edgeAgg ?? (network.weight ? sum(WEIGHT) : count());
  if (color === undefined) return { agg: amount, shade: { cmap: COLORS[dark ? 'dark' : 'light'] } };
  if (color === 'source' || color === 'target' || color === 'both')
    return likeNodes(color, network, paths, nodes, amount);
  const table = pathTable(network, paths);
  const own = network.edges.resolve(color);
  const name = own === undefined ? color : pathColumnName(own);
  if (!table.resolve(name) && parseColor(color)) return { agg: amount, shade: { cmap: color } };
  const { type } = table.column(name, 'edge-color');
  return type === 'number' || type === 'time'
    ? { agg: mean(name), shade: { cmap: 'viridis', how: 'linear' } }
    : mixing(by(name), amount);
}

/** `given` holds `cmap` and `how` as the user wrote them. */
export function edgeDrawingOf(
  network: Network,
  routed: Paths,
  settings: GraphSettings,
  given: Options,
  nodes: NodeColors,
  dark: boolean,
): EdgeDrawing {
  const { paths = routed, columns, agg, shade } = coloringOf(network, routed, settings, nodes, dark);
  // Antialiasing scales values by coverage, which would darken the rim of a line that is coloured by a mean.
  const isSmooth = network.links.edgeCount <= MAX_SMOOTH_EDGES && !measuredColumn(agg);
  const width = settings.edgeWidth ?? Number(isSmooth);
  return {
    paths,
    table: tableOf(network, paths, columns),
    steps: (pixelRatio) => [
      lines({ x: 'x', y: 'y', agg, lineWidth: width * pixelRatio }),
      shadeStep({
        minAlpha: width > 0 ? 0 : 50,
        alpha: 230,
        rescaleDiscreteLevels: true,
        ...shade,
        ...given,
      }),
    ],
  };
}

// From selections of nodes to those of their edges and their neighbours.
import type { RowSet } from '../../../core/table/row-set.js';
import { ENDS, type End, type Links } from '../../../steps/graph/links.js';
import type { Network } from '../../../steps/graph/network.js';
import { pathColumnName } from '../../../steps/graph/paths.js';
import type { CheckedSelection } from '../../../core/selection.js';
import { rowOfEnd } from './edge-drawing.js';

/** The same conditions on other columns. Row numbers become values of the column `rowName`. */
function renamed(
  whole: CheckedSelection,
  rename: (name: string) => string,
  rowName: string,
): CheckedSelection {
  const { ranges, values, polygon, groups, rows, and, or, not } = whole;
  const within = (part: CheckedSelection): CheckedSelection => renamed(part, rename, rowName);
  const byColumn = <T>(record: Record<string, T> = {}): Record<string, T> =>
    Object.fromEntries(Object.entries(record).map(([name, each]) => [rename(name), each]));
  return {
    ranges: ranges && byColumn(ranges),
    values: (values || rows) && { ...byColumn(values), ...(rows && { [rowName]: rows }) },
    polygon: polygon && { ...polygon, x: rename(polygon.x), y: rename(polygon.y) },
    groups: groups && { ...groups, column: rename(groups.column) },
    and: and?.map(within),
    or: or?.map(within),
    not: not && within(not),
  };
}

/** The paths that have both ends among some nodes, or at least one. It is a filter, so it runs on the GPU. */
export function pathsOfNodes(
  { nodes }: Network,
  selections: CheckedSelection[],
  ends: 'both' | 'either',
): CheckedSelection[] {
  if (selections.length === 0) return [];
  const at = (end: End): CheckedSelection =>
    renamed({ and: selections }, (name) => `${end}.${nodes.resolve(name) ?? name}`, rowOfEnd(end));
  return [ends === 'both' ? { and: ENDS.map(at) } : { or: ENDS.map(at) }];
}

export const pathsOfEdges = ({ edges }: Network, selections: CheckedSelection[]): CheckedSelection[] =>
  selections.map((each) => renamed(each, (name) => pathColumnName(edges.resolve(name) ?? name), 'edge'));

/** The rows of some nodes and of their neighbours, ascending. */
export function withNeighbours({ source, target, nodeCount }: Links, nodes: RowSet): number[] {
  const found = new Uint8Array(nodeCount).map((_, node) => Number(nodes.has(node)));
  for (let edge = 0; edge < source.length; edge++) {
    if (nodes.has(source.values[edge])) found[target.values[edge]] = 1;
    if (nodes.has(target.values[edge])) found[source.values[edge]] = 1;
  }
  return [...found.keys()].filter((node) => found[node]);
}

/** A node's edges, and the nodes at their other ends, among the nodes that are `shown`. */
export function around(links: Links, node: number, shown: RowSet): { edges: number[]; neighbors: number[] } {
  const [source, target] = ENDS.map((end) => links[end].values);
  const edges: number[] = [];
  const neighbors = new Set<number>();
  for (let edge = 0; edge < source.length; edge++) {
    if (source[edge] !== node && target[edge] !== node) continue;
    const other = source[edge] === node ? target[edge] : source[edge];
    if (!shown.has(other)) continue;
    edges.push(edge);
    if (other !== node) neighbors.add(other);
  }
  return { edges, neighbors: [...neighbors].sort((a, b) => a - b) };
}

/** By id where there is one, since that also holds in other tables. */
export function selectionOfNodes({ nodes, id }: Network, rows: number[], key = id): CheckedSelection {
  if (key === undefined) return { rows };
  const column = nodes.column(key, 'key');
  const values = rows.map((row) => (column.type === 'time' ? column.numbers.values[row] : column.at(row)));
  return values.some((value) => typeof value === 'bigint')
    ? { rows }
    : { values: { [key]: [...new Set(values as string[])] } };
}

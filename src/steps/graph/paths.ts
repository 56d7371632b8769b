// The edges of a graph as lines.
import { PlainColumn, GatheredColumn } from '../../core/table/computed.js';
import type { Column } from '../../core/table/column.js';
import { derive } from '../../core/derived.js';
import { RowMap } from '../../core/table/row-map.js';
import { Table } from '../../core/table/table.js';
import { idOf } from '../../core/util.js';
import { ENDS, type End, type Links } from './links.js';
import type { Network, Positions } from './network.js';

/** Which vertices belong to which edge. Each edge's last one is a gap. */
export class Runs {
  /** Where each edge's vertices start, and where the last edge's end. */
  readonly starts: Uint32Array;
  readonly edges: RowMap;

  constructor(starts: Uint32Array) {
    this.starts = starts;
    this.edges = RowMap.fromStarts(starts);
  }

  /** The node at one end of each vertex's edge. */
  nodes(links: Links, end: End): RowMap {
    const { values } = links[end];
    return derive([this, links], end, () => new RowMap(this.edges.values.map((edge) => values[edge])));
  }
}

export interface Paths extends Positions {
  runs: Runs;
}

export function startsOf(count: number, lengthOf: (edge: number) => number): Uint32Array {
  const starts = new Uint32Array(count + 1);
  for (let edge = 0; edge < count; edge++) starts[edge + 1] = starts[edge] + lengthOf(edge);
  return starts;
}

export function straightPaths(links: Links, positions: Positions): Paths {
  // The same runs for any positions, so that a moving layout gathers its other columns once.
  const runs = derive([links], 'straight', () => new Runs(startsOf(links.edgeCount, () => 3)));
  const [source, target] = ENDS.map((end) => links[end].values);
  // Not derived from the links, which would keep those of every frame on the GPU for as long as the graph is there.
  const [x, y] = [positions.x, positions.y].map((column) =>
    derive([column], `straight ${idOf(links)}`, () => {
      const [{ values }, joined] = [column.numbers, new Float64Array(3 * links.edgeCount)];
      for (let edge = 0; edge < source.length; edge++) {
        joined[3 * edge] = values[source[edge]];
        joined[3 * edge + 1] = values[target[edge]];
        joined[3 * edge + 2] = NaN;
      }
      return new PlainColumn(joined);
    }),
  );
  return { x, y, runs };
}

/** What a column of the edges is called among the paths, whose own columns come first. */
export const pathColumnName = (name: string): string =>
  /^(x|y|edge)$|^(edge|source|target)\./.test(name) ? `edge.${name}` : name;

/** A row for each vertex, with `x`, `y`, `edge`, the edge's columns, and its ends' as `source.…` and `target.…`. */
export function pathTable({ nodes, edges, links }: Network, { x, y, runs }: Paths): Table {
  const gathered = (table: Table, name: string, rows: () => RowMap) => (): Column =>
    GatheredColumn.of(table.column(name, 'paths'), rows());
  const openers = new Map<string, () => Column>([
    ['x', () => x],
    ['y', () => y],
    ['edge', () => derive([runs], 'edge', () => new PlainColumn(runs.edges.values))],
    ...edges.names.map((name) => [pathColumnName(name), gathered(edges, name, () => runs.edges)] as const),
    ...ENDS.flatMap((end) =>
      nodes.names.map(
        (name) => [`${end}.${name}`, gathered(nodes, name, () => runs.nodes(links, end))] as const,
      ),
    ),
  ]);
  const key = JSON.stringify([nodes.key, edges.key, [links, x, y, runs].map(idOf)]);
  return new Table(key, [...openers.keys()], runs.edges.length, (name) => openers.get(name)?.() as Column);
}

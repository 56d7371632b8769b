// Finds the row of the node at each end of each edge.
import { ArrayColumn } from '../../core/table/array-column.js';
import { Encoder } from '../../core/table/categories.js';
import type { Column } from '../../core/table/column.js';
import { RowMap } from '../../core/table/row-map.js';
import { PixelfoldError, quote, suggest } from '../../core/errors.js';

export const ENDS = ['source', 'target'] as const;
export type End = (typeof ENDS)[number];

/** A graph's shape, without any of its other columns. */
export class Links {
  readonly nodeCount: number;
  readonly source: RowMap;
  readonly target: RowMap;
  /** The ids of nodes that were inferred from the edges. */
  readonly ids?: Column;
  #degrees?: Uint32Array;

  constructor(nodeCount: number, [source, target]: Uint32Array[], ids?: Column) {
    this.nodeCount = nodeCount;
    this.source = new RowMap(source);
    this.target = new RowMap(target);
    this.ids = ids;
  }

  get edgeCount(): number {
    return this.source.length;
  }

  /** A self-loop counts twice. */
  get degrees(): Uint32Array {
    if (this.#degrees) return this.#degrees;
    const degrees = new Uint32Array(this.nodeCount);
    for (const end of ENDS) for (const node of this[end].values) degrees[node]++;
    return (this.#degrees = degrees);
  }
}

/** The columns of the edges' two ends, and their names. */
export type Ends = { name: string; column: Column }[];

type Key = string | number | null;

/** Ids are compared as text where some are text, or are integers too long for a float64. */
function keyReaders(columns: Column[]): ((row: number) => Key)[] {
  const isExact = ({ type, numbers }: Column): boolean =>
    type !== 'number' || Math.max(numbers.extent.max, -numbers.extent.min) < 2 ** 53;
  const asText = columns.some((column) => column.type === 'text') || !columns.every(isExact);
  return columns.map((column) => {
    if (column.type === 'text') {
      const { codes, labels } = column.categories;
      return (row) => (labels[codes.values[row]] as string) ?? null;
    }
    const { values } = column.numbers;
    return (row) => (Number.isNaN(values[row]) ? null : asText ? String(column.at(row)) : values[row]);
  });
}

function refuse(op: string, { name, column }: Ends[number], row: number, problem: string): never {
  const value = column.at(row);
  throw new PixelfoldError(
    'invalid-input',
    `${op}: in row ${row} of the edges, ${quote(name)} ${value === null ? 'is missing.' : `is ${quote(value)}, ${problem}`}`,
  );
}

export function linksByRow(op: string, ends: Ends, nodeCount: number): Links {
  const rows = ends.map((end) => {
    const problem =
      end.column.type === 'text'
        ? "which is no row number. Name the nodes' column of ids with the option id."
        : `but ${nodeCount > 0 ? `the nodes have rows 0 to ${nodeCount - 1}` : 'there are no nodes'}.`;
    const values = end.column.type === 'number' ? end.column.numbers.values : [];
    return new Uint32Array(end.column.length).map((_, row) =>
      Number.isInteger(values[row]) && values[row] >= 0 && values[row] < nodeCount
        ? values[row]
        : refuse(op, end, row, problem),
    );
  });
  return new Links(nodeCount, rows);
}

export function linksById(op: string, ends: Ends, ids: Ends[number]): Links {
  const [idAt, ...endsAt] = keyReaders([ids, ...ends].map(({ column }) => column));
  const rowOf = new Map<Key, number>();
  for (let row = 0; row < ids.column.length; row++) {
    const id = idAt(row);
    if (rowOf.has(id)) {
      throw new PixelfoldError(
        'invalid-input',
        `${op}: rows ${rowOf.get(id)} and ${row} of the nodes have the same ${quote(ids.name)}, ${quote(id)}.`,
      );
    }
    if (id !== null) rowOf.set(id, row);
  }
  const unknown = (id: Key): string => {
    const near = typeof id === 'string' && rowOf.size <= 10_000 ? suggest(id, [...rowOf.keys()] as []) : '';
    return `but no node has that ${quote(ids.name)}.${near.startsWith('Did') ? ` ${near}` : ''}`;
  };
  const rows = ends.map((end, i) =>
    new Uint32Array(end.column.length).map(
      (_, row) => rowOf.get(endsAt[i](row)) ?? refuse(op, end, row, unknown(endsAt[i](row))),
    ),
  );
  return new Links(ids.column.length, rows);
}

/** A node for each id that the edges name, in ascending order. */
export function inferLinks(op: string, ends: Ends): Links {
  const encoder = new Encoder<Key>();
  const endsAt = keyReaders(ends.map(({ column }) => column));
  const codes = ends.map((end, i) =>
    new Uint32Array(end.column.length).map((_, row) =>
      encoder.encode(endsAt[i](row) ?? refuse(op, end, row, '')),
    ),
  );
  const { labels, places } = encoder.sorted();
  const rows = codes.map((each) => each.map((code) => places[code]));
  return new Links(labels.length, rows, new ArrayColumn(labels));
}

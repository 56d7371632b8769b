// A graph whose edges have been checked against its nodes.
import type { Column } from '../../core/table/column.js';
import { withColumns } from '../../core/table/computed.js';
import { derive } from '../../core/derived.js';
import { Numbers } from '../../core/table/numbers.js';
import { Table } from '../../core/table/table.js';
import { PixelfoldError, quote } from '../../core/errors.js';
import type { linkSchema } from './shared-options.js';
import { INPUT_NAMES, type CheckedInput } from '../../core/input.js';
import type { Checked } from '../../core/options/schema.js';
import { ENDS, inferLinks, linksById, linksByRow, type Ends, type Links } from './links.js';

export type LinkOptions = Partial<Checked<typeof linkSchema>>;

export interface Network {
  nodes: Table;
  edges: Table;
  links: Links;
  /** The nodes' column of ids, unless edges go by row number. */
  id?: string;
  /** The edges' column of weights, and its values with 1 for those that are missing. */
  weight?: { name: string; values: Numbers };
}

/** The nodes' coordinates. */
export type Positions = Record<'x' | 'y', Column>;

export function networkOf(op: string, input: CheckedInput | CheckedInput[], options: LinkOptions): Network {
  if (Array.isArray(input) || input.kind !== 'graph') {
    const given = Array.isArray(input) ? 'a list' : INPUT_NAMES[input.kind];
    const cure = !Array.isArray(input) && input.kind === 'table' ? ' If it holds edges, pass { edges }.' : '';
    throw new PixelfoldError('invalid-input', `${op}: needs ${INPUT_NAMES.graph}, but gets ${given}.${cure}`);
  }
  const { nodes, edges } = input;
  const ends = ENDS.map((end) => idsIn(edges, options[end] ?? end, `${op}, in the edges`));
  const columns = ends.map(({ column }) => column);
  const weight = weightOf(op, edges, options.weight);
  if (!nodes) {
    const links = derive(columns, 'inferred links', () => inferLinks(op, ends));
    const id = options.id ?? 'id';
    const bare = new Table('', [], links.nodeCount, () => links.ids as Column);
    return { nodes: withColumns(bare, { [id]: links.ids as Column }), edges, links, id, weight };
  }
  const id = options.id ?? defaultId(nodes, ends);
  const ids = id === undefined ? undefined : idsIn(nodes, id, `${op}, in the nodes`);
  const links = ids
    ? derive([...columns, ids.column], 'links', () => linksById(op, ends, ids))
    : derive(columns, `links ${nodes.length}`, () => linksByRow(op, ends, nodes.length));
  return { nodes, edges, links, id, weight };
}

function idsIn(table: Table, name: string, user: string): Ends[number] {
  const column = table.column(name, user);
  if (column.type !== 'other') return { name, column };
  throw new PixelfoldError(
    'column-type',
    `${user}: column ${quote(name)} must hold ids or row numbers, not nested values.`,
  );
}

/** Numbers beside ids that are all words can only be row numbers. */
function defaultId(nodes: Table, ends: Ends): string | undefined {
  const name = nodes.resolve('id');
  const ids = name === undefined ? undefined : nodes.column(name, 'id');
  const areWords =
    ids?.type === 'text' && ids.categories.labels.every((id) => !/^\s*-?\d+\s*$/.test(`${id}`));
  return areWords && ends.every(({ column }) => column.type === 'number') ? undefined : name;
}

function weightOf(op: string, edges: Table, given: LinkOptions['weight']): Network['weight'] {
  const usual = edges.resolve('weight');
  const name = given ?? (usual !== undefined && edges.column(usual, op).type === 'number' && usual);
  if (name === false) return undefined;
  const numbers = edges.numbers(name, `${op}, in the edges`);
  const values = derive([numbers], 'weights', () => {
    const row = numbers.values.findIndex((value) => value < 0 || value === Infinity);
    if (row < 0) return new Numbers(numbers.values.map((value) => (Number.isNaN(value) ? 1 : value)));
    throw new PixelfoldError(
      'invalid-input',
      `${op}: in row ${row} of the edges, ${quote(name)} is ${numbers.values[row]}, but a weight must be finite and not negative. To ignore them, set weight to false.`,
    );
  });
  return { name, values };
}

/** The positions in two columns of the nodes. */
export function positionsIn(op: string, { nodes }: Network, names: { x?: string; y?: string }): Positions {
  const [x, y] = (['x', 'y'] as const).map((axis) => {
    if (names[axis] === undefined && nodes.length > 0 && nodes.resolve(axis) === undefined) {
      throw new PixelfoldError(
        'unknown-column',
        `${op}: the nodes have no positions. Name their columns with x and y, or lay them out first.`,
      );
    }
    nodes.numbers(names[axis] ?? axis, `${op}, in the nodes`);
    return nodes.column(names[axis] ?? axis, op);
  });
  return { x, y };
}

// A selection as nodes. Each condition is a node of its own, so a moving brush tests only its own column again.
import {
  boundingBoxOf,
  groupsTest,
  maskOfRows,
  polygonTest,
  rangeTest,
  valuesTest,
  type MaskOperator,
  type RowTest,
} from '../steps/table/filter/row-tests.js';
import type { Table } from '../core/table/table.js';
import type { CheckedSelection } from '../core/selection.js';
import type { Node } from './graph.js';
import { combineMasks, testMask, uploadMask } from '../steps/table/filter/masks.js';

/** The mask of the rows that meet all these selections, or undefined if they set no condition. */
export function maskNode(table: Table, source: string, selections: CheckedSelection[]): Node | undefined {
  const node = (what: unknown, inputs: Node[], make: Node['make']): Node => ({
    key: `${JSON.stringify([source, what])}(${inputs.map(({ key }) => key)})`,
    sources: [source],
    inputs,
    make,
  });
  const test = (what: CheckedSelection, planned: RowTest, ...candidates: Node[]): Node => ({
    ...node(what, candidates, ({ batch }, masks) => testMask(batch, planned, table.length, masks)),
    step: { op: 'filter' },
  });
  const listed = (rows: number[]): Node => {
    const mask = maskOfRows(rows, table.length);
    return node({ rows }, [], ({ batch }) => uploadMask(batch, mask));
  };
  const join = (how: MaskOperator, ...inputs: Node[]): Node =>
    node(how, inputs, ({ batch }, masks) => combineMasks(batch, how, table.length, masks));

  /** In halves, so that a long list makes no deep chain. */
  const joinAll = (how: MaskOperator, nodes: Node[]): Node => {
    if (nodes.length === 0) return how === 'or' ? listed([]) : join('not', listed([]));
    const half = Math.ceil(nodes.length / 2);
    if (nodes.length === 1) return nodes[0];
    return join(how, joinAll(how, nodes.slice(0, half)), joinAll(how, nodes.slice(half)));
  };
  const whole = (selection: CheckedSelection): Node => joinAll('and', conditions(selection));

  function conditions({ ranges, values, polygon, groups, rows, and, or, not }: CheckedSelection): Node[] {
    return [
      ...Object.entries(ranges ?? {}).map(([name, range]) =>
        test({ ranges: { [name]: range } }, rangeTest(table, name, range)),
      ),
      ...Object.entries(values ?? {}).map(([name, wanted]) =>
        test({ values: { [name]: wanted } }, valuesTest(table, name, wanted)),
      ),
      ...(polygon ? [test({ polygon }, polygonTest(table, polygon), whole(boundingBoxOf(polygon)))] : []),
      ...(groups ? [test({ groups }, groupsTest(table, groups))] : []),
      ...(rows ? [listed(rows)] : []),
      ...(and ?? []).flatMap(conditions),
      ...(or ? [joinAll('or', or.map(whole))] : []),
      ...(not ? [join('not', whole(not))] : []),
    ];
  }

  const all = selections.flatMap(conditions);
  return all.length > 0 ? joinAll('and', all) : undefined;
}

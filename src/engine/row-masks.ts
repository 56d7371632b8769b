// The rows in memory that some filters keep, as a mask on the backend.
import { namingLackOfMemory } from '../core/errors.js';
import { loadPart } from '../core/on-demand.js';
import type { CheckedSelection } from '../core/selection.js';
import type { Table } from '../core/table/table.js';
import type { Node } from './graph.js';

/** Undefined if the filters set no condition. `source` is the key of the input that the table belongs to. */
export async function maskOf(
  table: Table,
  source: string,
  filters: CheckedSelection[],
): Promise<Node | undefined> {
  if (filters.length === 0) return undefined;
  const { maskNode } = await loadPart(() => import('./mask-nodes.js'));
  return namingLackOfMemory(() => maskNode(table, source, filters));
}

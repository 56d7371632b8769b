import type { Category } from '../../../core/table/categories.js';
import type { Table } from '../../../core/table/table.js';
import { dimension } from '../../../core/dimensions.js';
import type { Glyph } from '../glyph.js';
import { groupRows } from '../../reductions/grouping.js';

/** The bins between ascending `edges`, each with its lower edge and the last with both; or else the categories. */
export interface BinRule {
  column: string;
  edges?: number[];
  /** How many categories it allows, if not as many as `by` does. */
  most?: number;
}

/** Rows as a row of pixels, one for each bin or category. */
export function binsGlyph(
  table: Table,
  { column, edges, most }: BinRule,
  op: string,
): Glyph & { width: number; labels?: Category[] } {
  const { codes: x, labels } = edges
    ? { codes: table.numbers(column, op), labels: undefined }
    : groupRows(table, { type: 'by', column }, op, most);
  return {
    table,
    labels,
    width: edges ? edges.length - 1 : Math.max(labels?.length ?? 0, 1),
    dimensions: { x: dimension(column, false, x), y: dimension('', false) },
    primitives: () => [{ kind: 'bins', x, y: x, edges: edges && Float64Array.from(edges) }],
  };
}

import type { CheckedSelection } from '../../../core/selection.js';
import type { Table } from '../../../core/table/table.js';
import type { Reduction } from '../../../steps/reductions/reductions.js';
import type { Layer, LayerColors } from '../../contracts.js';
import type { SelectionController } from '../../data/selection-controller.js';
import type { Scope } from './tasks.js';
import { hidesUnselected, type RowConditions } from './unselected.js';

/** The filter that leaves out the categories which the legend has switched off. */
export function legendFilter({ hidden }: LayerColors, reduction: Reduction | undefined): CheckedSelection[] {
  if (reduction?.type !== 'by' || hidden.size === 0) return [];
  const { column, bins, modulo, offset } = reduction;
  return [{ not: { groups: { column, bins, modulo, offset, values: [...hidden] } } }];
}

/** Which rows a layer has, and which of them its link selects. */
export function conditionsOf(
  layer: Layer & { readonly selectionController: SelectionController },
  filters: CheckedSelection[],
  { table, groupedBy, ignoresOwnPlot, omitsUnselected, adjust }: Scope,
): RowConditions & { table?: Table } {
  const linked = layer.selectionController.linked(table, ignoresOwnPlot ? layer.parentPlot : undefined);
  return {
    table,
    own: [...filters, ...legendFilter(layer.colors, groupedBy)],
    linked: adjust ? adjust(linked) : linked,
    hidesUnselected: omitsUnselected || hidesUnselected(layer.link),
  };
}

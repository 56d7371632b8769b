// Which categories a legend lists, and in what order.
import type { Category } from '../../core/table/categories.js';
import { displayedCategories, inDisplayOrder } from '../../core/table/category-order.js';
import type { Column } from '../../core/table/column.js';
import { remember } from '../../core/util.js';
import type { CategoryScale } from '../../steps/image/color-scale.js';
import type { Layer } from '../contracts.js';
import { sharedEngine, whileHolding } from '../data/engine.js';
import { Latest } from '../shared/latest.js';

/** The column whose own values a layer's categories are. Bins and remainders are not. */
function categoryColumn({ colorGuide, table }: Layer): Column | undefined {
  const by = colorGuide?.reduction;
  if (by?.type !== 'by' || by.bins || by.modulo || table?.resolve(by.column) === undefined) return undefined;
  return table.column(by.column, 'by');
}

export class LegendEntries {
  readonly #filtered = new Map<Layer, Latest<Category[]>>();
  readonly #onChange?: () => void;

  /** Without `onChange`, it asks nothing of the engine, and so takes no notice of filters. */
  constructor(onChange?: () => void) {
    this.#onChange = onChange;
  }

  get pending(): Promise<void> | undefined {
    return [...this.#filtered.values()].find(({ pending }) => pending)?.pending;
  }

  /** The entries of a layer's scale that it has rows of, or that any of `layers` has which shares the scale. */
  of(layer: Layer, { entries }: CategoryScale, layers: Layer[]): CategoryScale['entries'] {
    for (const known of this.#filtered.keys()) if (!layers.includes(known)) this.#filtered.delete(known);
    const column = categoryColumn(layer);
    if (!column) return entries;
    const { name } = layer.colors;
    const sharing = layers.filter(
      (other) => other === layer || (name !== undefined && other.colors.name === name),
    );
    const present = new Set(sharing.flatMap((each) => this.#presentIn(each)));
    const colors = new Map(entries.map(({ category, color }) => [category, color]));
    // These are nearly in order already, which makes sorting thousands of them quick.
    const listed = [...present].filter((category) => colors.has(category));
    return inDisplayOrder(listed, layer.table?.source ? undefined : column).flatMap((category) => {
      const color = colors.get(category);
      return color ? { category, color } : [];
    });
  }

  #presentIn(layer: Layer): readonly Category[] {
    const column = categoryColumn(layer);
    const { table, filters = [] } = layer;
    const onChange = this.#onChange;
    if (!column || !table) return [];
    const scale = layer.colorGuide?.scale;
    // A data source's column has no values here.
    if (table.source)
      return scale?.kind === 'categories' ? scale.entries.map(({ category }) => category) : [];
    if (!onChange || filters.length === 0) return displayedCategories(column);
    const latest = remember(this.#filtered, layer, () => new Latest<Category[]>(onChange));
    latest.request(JSON.stringify([table.key, layer.colorGuide?.reduction, filters]), async () => {
      const rows = await whileHolding(layer.dataLoader.value, async () =>
        (await sharedEngine()).select(table, filters),
      );
      const { codes, labels } = column.categories;
      const { values } = codes;
      const occurs = new Uint8Array(labels.length);
      for (let row = 0; row < values.length; row++)
        if (rows.has(row)) occurs[values[row] >= 0 ? values[row] : labels.length - 1] = 1;
      return inDisplayOrder(
        labels.filter((_, code) => occurs[code]),
        column,
      );
    });
    return latest.value ?? displayedCategories(column);
  }
}

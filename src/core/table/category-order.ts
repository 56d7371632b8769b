// The order in which legends and axes show categories. The layers of a `by` keep the order of `Column.categories`.
import { derive } from '../derived.js';
import type { Category } from './categories.js';
import type { Column } from './column.js';

// A fixed locale, so that a picture is the same on every machine.
let collator: Intl.Collator | undefined;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)$/;

/** Numbers by size, and text as people sort it: c2 before c10. The missing category comes last. */
export function compareNaturally(a: Category, b: Category): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (typeof a !== 'string' || typeof b !== 'string') return Number(a > b) - Number(a < b);
  // The collator knows no signs or fractions, and would put 0.5 before 0.25.
  const aIsNumber = NUMBER.test(a);
  const bIsNumber = NUMBER.test(b);
  if (aIsNumber !== bIsNumber) return aIsNumber ? -1 : 1;
  if (aIsNumber && Number(a) !== Number(b)) return Number(a) - Number(b);
  collator ??= new Intl.Collator('en', { numeric: true });
  return collator.compare(a, b) || Number(a > b) - Number(a < b);
}

/** Some categories, perhaps of `column`, as they are shown: in its own order if it is ordered, or else naturally. */
export function inDisplayOrder(labels: Iterable<Category>, column?: Column): Category[] {
  const sorted = [...labels].sort(compareNaturally);
  if (!column?.ordered) return sorted;
  const places = new Map(column.categories.labels.map((label, place) => [label, place]));
  const placeOf = (label: Category): number =>
    label === null ? places.size + 1 : (places.get(label) ?? places.size);
  return sorted.sort((a, b) => placeOf(a) - placeOf(b));
}

/** The categories that some row of a column has, as they are shown. A dictionary may hold others too. */
export function displayedCategories(column: Column): readonly Category[] {
  return derive([column], 'displayed categories', () => {
    const { codes, labels } = column.categories;
    // The rows of a data source are elsewhere.
    if (column.length === 0) return inDisplayOrder(labels, column);
    const { values } = codes;
    const occurs = new Uint8Array(labels.length);
    for (let row = 0; row < values.length; row++) if (values[row] >= 0) occurs[values[row]] = 1;
    return inDisplayOrder(
      labels.filter((label, code) => label === null || occurs[code]),
      column,
    );
  });
}

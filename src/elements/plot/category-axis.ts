// A plot has one list of categories along an axis, whichever of its layers bring them.
import { boundsOf } from '../../core/dimensions.js';
import type { Axis, AxisContent } from '../contracts.js';

/** The parts of an axis's content that follow from its categories. */
export function categoryContent(categories: string[]): Pick<AxisContent, 'categories' | 'key' | 'bounds'> {
  const bounds = [boundsOf(-0.5, Math.max(categories.length, 1) - 0.5)];
  return { categories, key: JSON.stringify(categories), bounds: () => bounds };
}

/** A format can give two categories one name. The second of a name then matches only the second in another layer. */
function idsOf(names: string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const before = counts.get(name) ?? 0;
    counts.set(name, before + 1);
    return `${before} ${name}`;
  });
}

export class CategoryAxis {
  /** The layers' contents, each that shares the axis now with all of its categories. */
  readonly contents: AxisContent[];
  readonly #places: Map<string, number>;

  /** The first layer with categories sets the order. Those that only later layers have follow, to the right or below. */
  constructor(axis: Axis, contents: AxisContent[]) {
    const first = contents.find(({ categories }) => categories);
    const sharing = contents.filter((content) => content === first || content.sharesCategories);
    // Along y, categories are read from the top. A first layer that cannot move its own must keep them at 0, 1, 2, …
    const fromTop = axis === 'y' && first?.sharesCategories;
    const inOrder = <T>(list: T[]): T[] => (fromTop ? list.toReversed() : list);
    const names = new Map<string, string>();
    for (const { categories = [] } of sharing) {
      const entries = idsOf(categories).map((id, i) => ({ id, name: categories[i] }));
      for (const { id, name } of inOrder(entries)) names.set(id, name);
    }
    this.#places = new Map(inOrder([...names.keys()]).map((id, place) => [id, place]));
    const shared = categoryContent(inOrder([...names.values()]));
    this.contents = contents.map((content) =>
      sharing.includes(content) ? { ...content, ...shared } : content,
    );
  }

  placesOf(categories: string[]): number[] {
    return idsOf(categories).map((id, own) => this.#places.get(id) ?? own);
  }
}

// The colour scales that layers share by naming the same `scale`, in any plots of the page.
import { defaultCategoryColor } from '../../core/color/colormaps.js';
import type { Range } from '../../core/options/types.js';
import type { Category } from '../../core/table/categories.js';
import { remember } from '../../core/util.js';
import type { ColorDomain, LayerColors } from '../contracts.js';

interface Group {
  domains: Map<SharedColors, ColorDomain>;
  hidden: Set<Category>;
}

const newGroup = (): Group => ({ domains: new Map(), hidden: new Set() });
const groups = new Map<string, Group>();

/** One layer's part in a colour scale. Without a name, it has the scale to itself. */
export class SharedColors implements LayerColors {
  readonly name?: string;
  readonly #group: Group;
  readonly #onChange: () => void;

  constructor(name: string | undefined, onChange: () => void) {
    this.name = name;
    this.#onChange = onChange;
    this.#group = name === undefined ? newGroup() : remember(groups, name, newGroup);
    this.#group.domains.set(this, {});
  }

  get hidden(): ReadonlySet<Category> {
    return this.#group.hidden;
  }

  get span(): Range | undefined {
    const ends = [...this.#group.domains.values()].flatMap(({ range }) => range ?? []);
    const low = Math.min(...ends);
    const high = Math.max(...ends);
    return low < high && Number.isFinite(high - low) ? [low, high] : undefined;
  }

  /** In the order of the first layer that has each, so that a layer's colours do not change when another joins. */
  colorKey(own: Category[]): Record<string, string> {
    const all = [...[...this.#group.domains.values()].flatMap(({ categories }) => categories ?? []), ...own];
    const names = [...new Set(all.filter((category) => category !== null).map(String))];
    return Object.fromEntries(names.map((name, i) => [name, defaultCategoryColor(i)]));
  }

  contribute(domain: ColorDomain): void {
    const { domains } = this.#group;
    if (domains.has(this)) this.#change(() => domains.set(this, domain));
  }

  toggle(category: Category): void {
    const { hidden } = this.#group;
    this.#change(() => (hidden.has(category) ? hidden.delete(category) : hidden.add(category)));
  }

  leave(): void {
    const { domains } = this.#group;
    this.#change(() => domains.delete(this));
    if (domains.size === 0 && this.name !== undefined) groups.delete(this.name);
  }

  #change(apply: () => void): void {
    const state = (): string => JSON.stringify([this.span, this.colorKey([]), [...this.hidden]]);
    const before = state();
    apply();
    if (state() === before) return;
    for (const member of this.#group.domains.keys()) member.#onChange();
  }
}

// The colours that several layers agree on.
import type { Category } from '../../core/table/categories.js';
import { remember } from '../../core/util.js';
import { defaultCategoryColor } from '../../core/color/colormaps.js';
import type { Range } from '../../core/options/types.js';

/** What one layer has to show. */
export interface Contribution {
  range?: Range;
  categories?: Category[];
}

interface Member {
  requestUpdate(): void;
}

const named = new Map<string, SharedColors>();

/** A layer without a `scale` has one of these to itself. */
export class SharedColors {
  readonly name?: string;
  /** The categories that the legend has switched off. */
  readonly hidden = new Set<Category>();
  readonly #members = new Map<Member, Contribution>();

  constructor(name?: string) {
    this.name = name;
  }

  static join(member: Member, name: string | undefined): SharedColors {
    const scale =
      name === undefined ? new SharedColors() : remember(named, name, () => new SharedColors(name));
    scale.#members.set(member, {});
    return scale;
  }

  /** Undefined until there are two different values. */
  get span(): Range | undefined {
    const ends = [...this.#members.values()].flatMap(({ range }) => range ?? []);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    return low < high && Number.isFinite(high - low) ? [low, high] : undefined;
  }

  /** In the order of the first layer that has each, so that a layer's colours do not change when another joins. */
  colorKey(own: Category[]): Record<string, string> {
    const all = [...[...this.#members.values()].flatMap(({ categories }) => categories ?? []), ...own];
    const names = [...new Set(all.filter((category) => category !== null).map(String))];
    return Object.fromEntries(names.map((name, i) => [name, defaultCategoryColor(i)]));
  }

  contribute(member: Member, contribution: Contribution): void {
    if (this.#members.has(member)) this.#change(() => this.#members.set(member, contribution));
  }

  leave(member: Member): void {
    this.#change(() => this.#members.delete(member));
    if (this.#members.size === 0 && this.name !== undefined) named.delete(this.name);
  }

  toggle(category: Category): void {
    this.#change(() => this.hidden.delete(category) || this.hidden.add(category));
  }

  #change(apply: () => void): void {
    const state = (): string => JSON.stringify([this.span, this.colorKey([]), [...this.hidden]]);
    const before = state();
    apply();
    if (state() !== before) for (const member of this.#members.keys()) member.requestUpdate();
  }
}

// The colour maps and palettes of other libraries. Their names are always known, and their colours load on demand.
import { loadOnce } from '../on-demand.js';
import type { Rgba } from './rgba.js';
import sampled from './sampled-colors.js?evaluated';

const loadCatalog = (): Promise<typeof import('./catalog.js')> => import('./catalog.js');
let catalog: Awaited<ReturnType<typeof loadCatalog>> | undefined;

export const CATALOG_NAMES = [...sampled.catalog.ramps, ...sampled.catalog.palettes];

/** As JSON, and so in the key of a step, it is only its name and direction. */
export class NamedColors {
  readonly name: string;
  readonly reversed: boolean;
  #colors?: Rgba[];

  /** A colour map that is not in the catalog. */
  static of(name: string, ramp: Rgba[]): NamedColors {
    const named = new NamedColors(name, false);
    named.#colors = ramp;
    return named;
  }

  /** Whatever the case. The suffix `_r` reverses it, and colorcet's names may have the prefix `cet_`. */
  static find(given: string): NamedColors | undefined {
    const base = given.toLowerCase().replace(/_r$/, '');
    const spelt = (wanted: string): string | undefined =>
      CATALOG_NAMES.find((name) => name.toLowerCase() === wanted);
    const name = spelt(base) ?? spelt(base.replace(/^cet_/, ''));
    return name === undefined ? undefined : new NamedColors(name, base.length < given.length);
  }

  private constructor(name: string, reversed: boolean) {
    this.name = name;
    this.reversed = reversed;
  }

  /** Whether its colours stand for categories, with nothing between them. */
  get isPalette(): boolean {
    return sampled.catalog.palettes.includes(this.name);
  }

  get isLoaded(): boolean {
    return this.#colors !== undefined || catalog !== undefined;
  }

  /** Only after `loadColors`. */
  get colors(): Rgba[] {
    if (this.#colors) return this.#colors;
    if (!catalog) throw new Error(`The colours of ${this.name} have not been loaded.`);
    const digits = (this.isPalette ? catalog.PALETTES : catalog.RAMPS)[this.name];
    const colors = Array.from({ length: digits.length / 6 }, (_, i): Rgba => {
      const word = parseInt(digits.slice(6 * i, 6 * i + 6), 16);
      return [word >> 16, (word >> 8) & 255, word & 255, 255];
    });
    return this.reversed ? colors.reverse() : colors;
  }

  /** Evenly spaced colours to interpolate. A palette gives each of its colours an equal band. */
  get ramp(): Rgba[] {
    const { colors } = this;
    if (!this.isPalette) return colors;
    const width = Math.ceil(256 / colors.length);
    return colors.flatMap((color) => new Array<Rgba>(width).fill(color));
  }
}

/** Whether some checked options name colours that have yet to be loaded. */
export const lacksColors = (options: unknown): boolean =>
  Object.values(options ?? {}).some((value) => value instanceof NamedColors && !value.isLoaded);

export async function loadColors(options: unknown): Promise<void> {
  if (lacksColors(options)) catalog = await loadOnce(loadCatalog);
}

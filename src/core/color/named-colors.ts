// The colour maps and palettes of other libraries. Their names are always known, and their colours load on demand.
import { loadOnce } from '../on-demand.js';
import { expandRamp, withoutSize } from './colormaps.js';
import type { Rgba } from './rgba.js';
import sampled from './sampled-colors.js?evaluated';

/** Some maps and palettes that load together. */
interface Collection {
  names: string[];
  load(): Promise<(name: string) => Rgba[]>;
  /** Set once it has loaded. */
  colorsOf?(name: string): Rgba[];
}

const SAMPLED: Collection = {
  names: sampled.names.sampled,
  async load() {
    const { default: ramps } = await import('./sampled-ramps.js?evaluated');
    return (name) => expandRamp(ramps[name]);
  },
};

const CATALOG: Collection = {
  names: [...sampled.names.ramps, ...sampled.names.palettes],
  async load() {
    const { PALETTES, RAMPS } = await import('./catalog.js');
    return (name) => fromHex(PALETTES[name] ?? RAMPS[name]);
  },
};

export const CATALOG_NAMES = CATALOG.names;

const collectionOf = (name: string): Collection => (SAMPLED.names.includes(name) ? SAMPLED : CATALOG);

function fromHex(digits: string): Rgba[] {
  return Array.from({ length: digits.length / 6 }, (_, i): Rgba => {
    const word = parseInt(digits.slice(6 * i, 6 * i + 6), 16);
    return [word >> 16, (word >> 8) & 255, word & 255, 255];
  });
}

/** As JSON, and so in the key of a step, it is only its name and direction. */
export class NamedColors {
  readonly name: string;
  readonly reversed: boolean;
  #colors?: Rgba[];

  /** A colour map that needs no loading. */
  static of(name: string, ramp: Rgba[]): NamedColors {
    const named = new NamedColors(name, false);
    named.#colors = ramp;
    return named;
  }

  /**
   * Whatever the case. The suffix `_r` reverses it, colorcet's names may have the prefix `cet_`, and Bokeh's may end in
   * a size.
   */
  static find(given: string): NamedColors | undefined {
    const base = given.toLowerCase().replace(/_r$/, '');
    const spelt = (wanted: string): string | undefined =>
      [...SAMPLED.names, ...CATALOG.names].find((name) => name.toLowerCase() === wanted);
    const name = spelt(base) ?? spelt(base.replace(/^cet_/, '')) ?? spelt(withoutSize(base));
    return name === undefined ? undefined : new NamedColors(name, base.length < given.length);
  }

  private constructor(name: string, reversed: boolean) {
    this.name = name;
    this.reversed = reversed;
  }

  /** Whether its colours stand for categories, with nothing between them. */
  get isPalette(): boolean {
    return sampled.names.palettes.includes(this.name);
  }

  get isLoaded(): boolean {
    return this.#colors !== undefined || collectionOf(this.name).colorsOf !== undefined;
  }

  /** Only after `loadColors`. */
  get colors(): Rgba[] {
    if (this.#colors) return this.#colors;
    const colors = collectionOf(this.name).colorsOf?.(this.name);
    if (!colors) throw new Error(`The colours of ${this.name} have not been loaded.`);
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

const unloadedIn = (options: unknown): NamedColors[] =>
  Object.values(options ?? {}).filter(
    (value): value is NamedColors => value instanceof NamedColors && !value.isLoaded,
  );

/** Whether some checked options name colours that have yet to be loaded. */
export const lacksColors = (options: unknown): boolean => unloadedIn(options).length > 0;

export async function loadColors(options: unknown): Promise<void> {
  for (const { name } of unloadedIn(options)) {
    const collection = collectionOf(name);
    collection.colorsOf = await loadOnce(collection.load);
  }
}

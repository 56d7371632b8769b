import { css, html, nothing, render, type PropertyDeclarations } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { boundsOf } from '../../../core/dimensions.js';
import type { FileSource } from '../../../io/source.js';
import { clamp, idOf } from '../../../core/util.js';
import { PixelfoldError } from '../../../core/errors.js';
import { current } from '../../../params/live.js';
import { choice, integer, text } from '../../../core/options/types.js';
import {
  defaulted,
  optional,
  OptionPath,
  type Checked,
  type Given,
  type OptionType,
} from '../../../core/options/schema.js';
import { HALF_WORLD, TRANSFORMS, type FullView } from '../../../core/view.js';
import { percent } from '../../shared/format.js';
import { Latest } from '../../shared/latest.js';
import { commonSchema } from '../layer-options.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import { LayerElement } from '../layer.js';
import { loadTileJson, template, type TileSet } from './tile-json.js';

const TILE = 256;
/** A stretched view could ask for any number. */
const MAX_TILES = 100;

const webAddress: OptionType<string> = {
  ...text,
  check: (value, path) =>
    typeof value === 'string' && /^https?:\/\//i.test(value)
      ? value
      : path.expected('an http or https address', value),
};

const tilesSchema = {
  /**
   * With `{z}`, `{x}`, and `{y}` or `{-y}`. `{s}` is one of a, b and c. There is no default, since every
   * tile server has terms of its own.
   */
  url: optional(template),
  /** The credit in the corner, as plain text, and its link. */
  attribution: optional(text),
  attributionUrl: optional(webAddress),
  /** The levels that the server has. By default those of the TileJSON, or else 0 and 19. */
  minZoom: optional(integer(0, 30)),
  maxZoom: optional(integer(0, 30)),
  /** Longitude and latitude under a Mercator y axis, or Web Mercator's own on linear axes. */
  units: defaulted(choice('degrees', 'meters'), 'degrees'),
};

type Options = Checked<typeof tilesSchema> & Pick<TileSet, 'url' | 'minZoom' | 'maxZoom'>;

interface Tile {
  z: number;
  /** It goes on past the date line. */
  x: number;
  y: number;
  url: string;
  state: 'loading' | 'loaded' | 'failed';
}

/** `<pf-tiles>`: an XYZ basemap. */
export class TilesElement extends LayerElement {
  static override properties: PropertyDeclarations = propertiesOf(tilesSchema);
  static override styles = [
    LayerElement.styles,
    css`
      .tiles {
        position: absolute;
        inset: 0;
        filter: var(--pf-tiles-filter, none);
      }
      img {
        position: absolute;
      }
      .attribution {
        position: absolute;
        right: 0;
        bottom: 0;
        z-index: 1;
        padding: 1px 5px;
        background: Canvas;
        color: CanvasText;
        font-size: 10px;
        opacity: 0.85;
      }
      a[href] {
        pointer-events: auto;
      }
    `,
  ];

  /** @internal */
  readonly schema = { ...tilesSchema, ...commonSchema };
  /** @internal */
  override prefers = { aspect: 1 };
  readonly #tileJson = new Latest<TileSet>(() => this.requestUpdate());
  #options?: Options;
  #view?: FullView;
  #wanted: Tile[] = [];
  /** Those of an earlier view stay behind until the wanted ones have come. */
  #shown: Tile[] = [];
  #fault?: PixelfoldError;
  #loading?: { done: Promise<void>; finish: () => void };

  /** @internal */
  describe(): string {
    return `a map${this.#options?.attribution ? ` (${this.#options.attribution})` : ''}`;
  }

  /** @internal */
  override get usesRows(): boolean {
    return false;
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#tileJson.error ?? this.#fault;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#tileJson.pending ?? this.#loading?.done;
  }

  /** @internal */
  protected override plan(): void {
    super.plan(undefined);
    const [given, src] = [this.checked(tilesSchema), current(this.src) as FileSource | undefined];
    if (src) this.#tileJson.ask(typeof src === 'string' ? src : String(idOf(src)), () => loadTileJson(src));
    else this.#tileJson.clear();
    if (!src && !given.url)
      new OptionPath('invalid-option', this.localName, 'url').fail(
        'is required, unless src names a TileJSON file.',
      );
    const { bounds = [-180, -75, 180, 75], ...described } = this.#tileJson.value ?? {};
    const options = Object.assign({ minZoom: 0, maxZoom: 19 }, described, given) as Options;
    this.#options = options.url ? options : undefined;
    if (!this.#options) return;
    const inMetres = (degrees: number, axis: number): number =>
      HALF_WORLD * (axis ? TRANSFORMS.mercator.forward(degrees) / Math.PI : degrees / 180);
    const [x, y] = [0, 1].map((axis) => {
      const [low, high] = [bounds[axis], bounds[axis + 2]].map((end) =>
        options.units === 'degrees'
          ? end
          : this.#tileJson.value
            ? inMetres(end, axis)
            : Math.sign(end) * HALF_WORLD,
      );
      return { label: '', time: false, fallback: true, bounds: () => [boundsOf(low, high)] };
    });
    this.contents = [{ x, y }];
  }

  /** @internal */
  protected draw(view: FullView | undefined): void {
    const options = this.#options;
    const yScale = options?.units === 'meters' ? 'linear' : 'mercator';
    const fits = view?.xScale === 'linear' && view.yScale === yScale;
    this.#view = fits ? view : undefined;
    this.#wanted = fits && options ? this.#tilesFor(view, options) : [];
    this.#show(
      view && options && !fits
        ? `in ${options?.units} needs a linear x axis and y-scale="${yScale}" on its plot.`
        : undefined,
    );
  }

  /** A view's ranges, with the world from 0 to 1 each way and y from the north. */
  #inWorld({ xRange, yRange, yScale }: FullView): number[][] {
    const [halfWidth, halfHeight] = yScale === 'mercator' ? [180, Math.PI] : [HALF_WORLD, HALF_WORLD];
    return [
      xRange.map((x) => (1 + x / halfWidth) / 2),
      yRange.map((y) => (1 - TRANSFORMS[yScale].forward(y) / halfHeight) / 2),
    ];
  }

  #tilesFor(view: FullView, { url: pattern, minZoom, maxZoom }: Options): Tile[] {
    const [[west, east], [north, south]] = this.#inWorld(view).map((ends) => ends.toSorted((a, b) => a - b));
    const pixels =
      Math.sqrt((view.width * view.height) / ((east - west) * (south - north))) /
      this.renderContext.pixelRatio;
    const z = clamp(Math.round(Math.log2(pixels / TILE)), minZoom, maxZoom);
    const side = 2 ** z;
    const [left, top] = [Math.floor(west * side), Math.max(Math.floor(north * side), 0)];
    const [columns, rows] = [Math.ceil(east * side) - left, Math.min(Math.ceil(south * side), side) - top];
    if (!(rows > 0 && columns * rows <= MAX_TILES * Math.max(1, (view.width * view.height) / 2e6))) return [];
    return Array.from({ length: columns * rows }, (_, i) => {
      const [x, y] = [left + (i % columns), top + Math.floor(i / columns)];
      const fields: Record<string, unknown> = {
        z,
        x: ((x % side) + side) % side,
        y,
        '-y': side - 1 - y,
        s: 'abc'[Math.abs(x + y) % 3],
      };
      const url = pattern.replace(/\{(z|x|-?y|s)\}/g, (_, name: string) => String(fields[name]));
      return this.#shown.find((old) => old.url === url && old.x === x) ?? { z, x, y, url, state: 'loading' };
    });
  }

  #show(misfit?: string): void {
    const [view, wanted, options] = [this.#view, this.#wanted, this.#options];
    const isLoading = wanted.some(({ state }) => state === 'loading');
    const behind = isLoading
      ? this.#shown.filter((tile) => tile.state === 'loaded' && !wanted.includes(tile))
      : [];
    this.#shown = [...behind.slice(-MAX_TILES), ...wanted];
    const place = (tile: Tile): string => {
      const [[x0, x1], [y0, y1]] = this.#inWorld(view as FullView).map((ends) =>
        ends.map((end) => end * 2 ** tile.z),
      );
      const [left, top] = [(tile.x - x0) / (x1 - x0), (tile.y - y1) / (y0 - y1)];
      const [width, height] = [1 / (x1 - x0), 1 / (y0 - y1)];
      // Half a pixel more, so that no seam shows.
      const size = (part: number): string => `calc(${percent(Math.abs(part))} + 0.5px)`;
      return (
        `left: ${percent(left)}; top: ${percent(top)}; width: ${size(width)}; height: ${size(height)}; transform-origin: 0 0;` +
        `scale: ${Math.sign(width)} ${Math.sign(height)}; visibility: ${tile.state === 'loaded' ? 'visible' : 'hidden'}`
      );
    };
    const settle = (tile: Tile, state: Tile['state']) => (): void => ((tile.state = state), this.#show());
    const image = (tile: Tile): unknown =>
      html`<img
        alt=""
        src=${tile.url}
        .style=${place(tile)}
        @load=${settle(tile, 'loaded')}
        @error=${settle(tile, 'failed')}
      />`;
    const credit =
      options?.attribution &&
      html`<a
        class="attribution"
        part="attribution"
        href=${options.attributionUrl ?? nothing}
        target="_blank"
        rel="noopener"
        >${options.attribution}</a
      >`;
    render(
      view
        ? html`<div class="tiles" part="tiles">${repeat(this.#shown, (tile) => tile, image)}</div>
            ${credit}`
        : nothing,
      this.renderRoot,
    );

    // Single tiles are often absent, as over the sea.
    // A TileJSON shows that the address is right, so there all of them may be.
    const noneCame =
      !this.#tileJson.value && wanted.length > 0 && wanted.every(({ state }) => state === 'failed');
    const old = this.#fault;
    this.#fault = misfit
      ? new PixelfoldError('invalid-option', `${this.localName}: a map ${misfit}`)
      : noneCame
        ? new PixelfoldError(
            'load-failed',
            `${this.localName}: no tile could be loaded, such as ${wanted[0].url}.`,
          )
        : undefined;
    let finish = (): void => {};
    if (isLoading) this.#loading ??= { done: new Promise((resolve) => (finish = resolve)), finish };
    else this.#loading = void this.#loading?.finish();
    if (old?.message !== this.#fault?.message) this.report();
  }
}

export interface TilesElement extends LiveOptions<Partial<Given<typeof tilesSchema>>> {}

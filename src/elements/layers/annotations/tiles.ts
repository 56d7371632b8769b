import { css, html, nothing, type PropertyDeclarations } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { boundsOf } from '../../../core/dimensions.js';
import { pageLimits, RefusedAddress } from '../../../io/origins.js';
import { nameOf, type FileSource } from '../../../io/source.js';
import { idOf } from '../../../core/util.js';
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
import { MarkupSurface, type RenderMarkup } from '../life/surfaces.js';
import type { LiveOptions } from '../../shared/live-options.js';
import { propertiesOf } from '../../shared/properties.js';
import type { Axis, AxisContent, RenderContext } from '../../contracts.js';
import { LayerElement } from '../layer.js';
import type { ComputeTask, Frame, PrepareTask } from '../life/tasks.js';
import { faultOfMeters } from './map-units.js';
import { fetchTile } from './tile-fetch.js';
import { MAX_TILES, tilesIn, tileStyle, type TileAddress } from './tile-grid.js';
import { loadTileJson, template, type TileSet } from './tile-json.js';

const webAddress: OptionType<string> = {
  ...text,
  check: (value, path) =>
    typeof value === 'string' && /^https?:\/\//i.test(value)
      ? value
      : path.expected('an http or https address', value),
};

const tilesSchema = {
  /**
   * With `{z}`, `{x}`, and `{y}` or `{-y}`, in either case. `{s}` is one of a, b and c. There is no default, since every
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

type Options = Checked<typeof tilesSchema>;

/** The options, and what they leave to a TileJSON file. */
type Basemap = Options & TileSet & { hasTileJson: boolean };

interface Tile extends TileAddress {
  state: 'loading' | 'loaded' | 'failed';
  /** What its image shows, once that is known. */
  src?: string;
  /** Why the page does not allow it. */
  refusal?: string;
}

/** West, south, east and north. */
const WORLD = [-180, -75, 180, 75];

function contentOf({ bounds = WORLD, units, hasTileJson }: Basemap, axis: Axis): AxisContent {
  const inUnits = (degrees: number): number => {
    if (units === 'degrees') return degrees;
    if (!hasTileJson) return Math.sign(degrees) * HALF_WORLD;
    return HALF_WORLD * (axis === 'y' ? TRANSFORMS.mercator.forward(degrees) / Math.PI : degrees / 180);
  };
  const [low, high] = (axis === 'x' ? [bounds[0], bounds[2]] : [bounds[1], bounds[3]]).map(inUnits);
  return { label: '', time: false, fallback: true, bounds: () => [boundsOf(low, high)] };
}

/** `<pf-tiles>`: an XYZ basemap. */
export class TilesElement extends LayerElement<Options, Basemap, Basemap, RenderMarkup> {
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
  protected readonly ownSchema = tilesSchema;
  /** @internal */
  override readonly isAnnotation = true;

  #tileJson?: { src: FileSource; tileSet: TileSet };
  #painted?: { render: RenderMarkup; basemap: Basemap; view: FullView };
  #wanted: Tile[] = [];
  /** Those of an earlier view stay behind until the wanted ones have come. */
  #shown: Tile[] = [];
  #fault?: PixelfoldError;
  #unitsFault?: PixelfoldError;
  #loading?: { done: Promise<void>; finish: () => void };

  /** @internal */
  override get usesRows(): boolean {
    return false;
  }

  /** @internal */
  override get prefers(): { aspect: number } {
    return { aspect: 1 };
  }

  /** @internal */
  describe(): string {
    const attribution = this.lifeCycle.preparation?.prepared.attribution;
    return attribution ? `a map (${attribution})` : 'a map';
  }

  /** @internal */
  override draw(context: RenderContext): void {
    const isInMeters = this.lifeCycle.inputs.options?.units === 'meters' && !this.hidden;
    const fault = isInMeters ? faultOfMeters(this.parentPlot?.layers ?? []) : undefined;
    if (fault?.message !== this.#unitsFault?.message) {
      this.#unitsFault = fault;
      this.requestUpdate();
    }
    super.draw(context);
  }

  /** @internal */
  prepareKey(): unknown {
    const src = this.#src;
    return typeof src === 'object' ? idOf(src) : src;
  }

  /** @internal */
  async prepare({ options }: PrepareTask<Options>): Promise<Basemap> {
    const src = this.#src;
    if (!src) this.#tileJson = undefined;
    else if (src !== this.#tileJson?.src) this.#tileJson = { src, tileSet: await loadTileJson(src) };
    const described = this.#tileJson?.tileSet;
    const path = new OptionPath('invalid-option', this.localName, 'url');
    const url = options.url ?? described?.url ?? path.fail('is required, unless src names a TileJSON file.');
    const minZoom = options.minZoom ?? described?.minZoom ?? 0;
    const maxZoom = options.maxZoom ?? described?.maxZoom ?? 19;
    return { ...described, ...options, url, minZoom, maxZoom, hasTileJson: described !== undefined };
  }

  /** @internal */
  override axes(basemap: Basemap): Record<Axis, AxisContent> {
    return { x: contentOf(basemap, 'x'), y: contentOf(basemap, 'y') };
  }

  /** @internal */
  override followed(): null {
    return null;
  }

  /** @internal */
  compute({ prepared }: ComputeTask<Options, Basemap, RenderMarkup>): Basemap {
    return prepared;
  }

  /** @internal */
  createSurface(): MarkupSurface {
    return new MarkupSurface(this);
  }

  /** @internal */
  paint(render: RenderMarkup, basemap: Basemap, { view, pixelRatio }: Frame<Options>): void {
    const yScale = basemap.units === 'meters' ? 'linear' : 'mercator';
    if (view.xScale !== 'linear' || view.yScale !== yScale) {
      render(nothing);
      this.clearPicture();
      const problem = `a map in ${basemap.units} needs a linear x axis and y-scale="${yScale}" on its plot.`;
      throw new PixelfoldError('invalid-option', `${this.localName}: ${problem}`);
    }
    this.#painted = { render, basemap, view };
    this.#wanted = tilesIn(view, pixelRatio, basemap).map(
      (address) =>
        this.#shown.find(({ url, x }) => url === address.url && x === address.x) ?? this.#open(address),
    );
    this.#refresh();
  }

  /** @internal */
  clearPicture(): void {
    this.#painted = undefined;
    this.#wanted = [];
    this.#refresh();
  }

  /** @internal */
  protected override get failure(): PixelfoldError | undefined {
    return this.#unitsFault ?? this.#fault;
  }

  /** @internal */
  protected override get working(): Promise<unknown> | undefined {
    return this.#loading?.done;
  }

  get #src(): FileSource | undefined {
    return (current(this.src) as FileSource | null) || undefined;
  }

  #open(address: TileAddress): Tile {
    const tile: Tile = { ...address, state: 'loading' };
    if (pageLimits().length === 0) return { ...tile, src: tile.url };
    const fail = (error: unknown): void => {
      tile.state = 'failed';
      if (error instanceof RefusedAddress) tile.refusal = error.message;
    };
    void fetchTile(tile.url)
      .then((src) => (tile.src = src), fail)
      .then(() => this.#refresh());
    return tile;
  }

  #problemWith(tiles: Tile[]): string | undefined {
    const refused = tiles.find(({ refusal }) => refusal);
    if (refused) return `cannot read ${nameOf(refused.url)}: ${refused.refusal}`;
    // Single tiles are often absent, as over the sea. A TileJSON shows that the address is right, so there all may be.
    const noneCame = tiles.length > 0 && tiles.every(({ state }) => state === 'failed');
    return noneCame && !this.#painted?.basemap.hasTileJson
      ? `no tile could be loaded, such as ${nameOf(tiles[0].url)}.`
      : undefined;
  }

  /** It is called again whenever a tile has loaded or failed. */
  #refresh(): void {
    const wanted = this.#wanted;
    const isLoading = wanted.some(({ state }) => state === 'loading');
    const behind = isLoading
      ? this.#shown.filter((tile) => tile.state === 'loaded' && !wanted.includes(tile))
      : [];
    this.#shown = [...behind.slice(-MAX_TILES), ...wanted];
    this.#painted?.render(this.#markup(this.#painted.basemap, this.#painted.view));

    if (isLoading) {
      let finish = (): void => {};
      this.#loading ??= { done: new Promise((resolve) => (finish = resolve)), finish };
    } else {
      this.#loading?.finish();
      this.#loading = undefined;
    }
    const old = this.#fault;
    const problem = this.#problemWith(wanted);
    this.#fault = problem ? new PixelfoldError('load-failed', `${this.localName}: ${problem}`) : undefined;
    if (old?.message !== this.#fault?.message) this.lifeCycle.report();
  }

  #markup({ attribution, attributionUrl }: Basemap, view: FullView): unknown {
    const settle = (tile: Tile, state: Tile['state']): void => {
      tile.state = state;
      this.#refresh();
    };
    const image = (tile: Tile): unknown =>
      html`<img
        alt=""
        src=${tile.src ?? nothing}
        .style=${`${tileStyle(tile, view)}; visibility: ${tile.state === 'loaded' ? 'visible' : 'hidden'}`}
        @load=${() => settle(tile, 'loaded')}
        @error=${() => settle(tile, 'failed')}
      />`;
    const credit =
      attribution &&
      html`<a
        class="attribution"
        part="attribution"
        href=${attributionUrl ?? nothing}
        target="_blank"
        rel="noopener"
        >${attribution}</a
      >`;
    return html`<div class="tiles" part="tiles">${repeat(this.#shown, (tile) => tile, image)}</div>
      ${credit}`;
  }
}

export interface TilesElement extends LiveOptions<Partial<Given<typeof tilesSchema>>> {}

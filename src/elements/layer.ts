import { css, LitElement, type PropertyDeclarations, type PropertyValues } from 'lit';
import type { Dimensions } from '../aggregate/glyph.js';
import { loadAny } from '../data/read/load-any.js';
import { loadMesh } from '../data/read/load-mesh.js';
import type { Progress, Source } from '../data/read/source.js';
import { outline } from '../engine/graph.js';
import type { Picture } from '../engine/picture.js';
import { wrapError, type PixelfoldError } from '../errors.js';
import { imageSchemas, MAX_SPREAD } from '../pipeline/image-steps.js';
import { checkInput } from '../pipeline/input.js';
import { checkOptions, Place, type Checked, type Given } from '../pipeline/options.js';
import { schemas, type SourceOp, type Step, type StepOptions } from '../pipeline/steps.js';
import type { Input } from '../pipeline/values.js';
import type { FullView } from '../pipeline/view.js';
import { send, type Hit } from './events.js';
import { LayerInput } from './layer-input.js';
import { layerSchema, stepsOption } from './layer-options.js';
import { Painter } from './painter.js';
import { optionsFrom, propertiesOf } from './properties.js';

/** How many CSS pixels from a painted pixel the pointer may be. */
const SNAP = 6;
/** shade's default runs from light to dark, which on a dark page would hide the densest places. */
const DARK_PAGE_COLORS = ['#2c4a9e', '#4fb4f0', '#f2fbff'];

/** What a layer needs from its plot. */
export interface LayerHost {
  layerChanged(): void;
}

export interface Surroundings {
  view: FullView | undefined;
  pixelRatio: number;
  dark: boolean;
}

/** One pipeline over one input, drawn on its own canvas inside a plot. */
export class LayerElement extends LitElement {
  static override properties: PropertyDeclarations = {
    src: {},
    data: { attribute: false },
    ...propertiesOf({ ...imageSchemas.shade, ...layerSchema, steps: stepsOption }),
  };

  static override styles = css`
    :host,
    canvas {
      position: absolute;
      inset: 0;
      width: 100%;
      height: 100%;
    }
    canvas {
      transform-origin: 0 0;
      image-rendering: pixelated;
    }
  `;

  /** A file to load: a URL, or as a property also a File, a Blob or bytes. */
  declare src?: Source;
  /** The input itself. Of `src` and `data`, the one set last counts. */
  declare data?: Input;
  /** A whole pipeline, in place of the one that the other options make. */
  declare steps?: readonly Step[];

  /** @internal */
  host?: LayerHost;
  /** @internal */
  dimensions: Dimensions[] = [];
  /** @internal */
  settings?: Checked<typeof layerSchema>;

  /** @internal */
  protected readonly op: SourceOp = 'points';
  /** @internal */
  protected readonly defaultSpread: 'auto' | 'none' = 'none';

  readonly #input = new LayerInput(() => this.#inputChanged());
  readonly #painter = new Painter((picture) => this.#painterChanged(picture));
  #surroundings: Surroundings = { view: undefined, pixelRatio: 1, dark: false };
  #pipeline?: unknown;
  #optionsError?: PixelfoldError;
  #reported: { error?: PixelfoldError; progress?: Progress } = {};
  #detached = false;

  /** Why the layer is not drawn, if it is not. */
  get error(): PixelfoldError | undefined {
    return this.#input.error ?? this.#optionsError ?? this.#painter.error;
  }

  /** @internal */
  get progress(): Progress | undefined {
    return this.#input.progress ?? this.#painter.progress;
  }

  /** @internal */
  get picture(): Picture | undefined {
    return this.#painter.picture;
  }

  /**
   * What the layer is still waiting for, if anything.
   * @internal
   */
  get pending(): Promise<unknown> | undefined {
    return this.isUpdatePending ? this.updateComplete : (this.#input.loading ?? this.#painter.painting);
  }

  override connectedCallback(): void {
    super.connectedCallback();
    if (this.#detached) this.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back by then, and keeps its data.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#detached = true;
      this.#input.set(undefined);
      this.#plan();
    });
  }

  /** @internal */
  place(surroundings: Surroundings): void {
    const { pixelRatio, dark } = this.#surroundings;
    this.#surroundings = surroundings;
    if (pixelRatio !== surroundings.pixelRatio || dark !== surroundings.dark) this.#plan();
    this.#paint();
  }

  /** @internal */
  async inspect(x: number, y: number): Promise<Hit | undefined> {
    const snap = SNAP * this.#surroundings.pixelRatio;
    const found = await this.picture?.inspect(x, y, { snap, selector: this.settings?.selector });
    return found && { ...found, layer: this };
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('src') && this.src && !changed.has('data')) this.data = undefined;
    if (this.isConnected && (changed.has('src') || changed.has('data') || this.#detached)) {
      this.#detached = false;
      if (!this.data && this.src) this.#input.load(this.op === 'trimesh' ? loadMesh : loadAny, this.src);
      else this.#input.set(this.data ?? undefined);
    }
    this.#plan();
  }

  protected override render(): unknown {
    return this.#painter.canvas;
  }

  #ownSteps(spread: Checked<typeof layerSchema>['spread'] = this.defaultSpread): unknown[] {
    const { pixelRatio, dark } = this.#surroundings;
    const scaled = (radius: number): number => Math.min(Math.round(radius * pixelRatio), MAX_SPREAD);
    const defaults = { rescaleDiscreteLevels: true, ...(dark && { cmap: DARK_PAGE_COLORS }) };
    const first: Record<string, unknown> = { op: this.op, ...optionsFrom(this, schemas[this.op]) };
    if (typeof first.lineWidth === 'number') first.lineWidth *= pixelRatio;
    const shade = { op: 'shade', ...defaults, ...optionsFrom(this, imageSchemas.shade) };
    const isColored =
      this.#input.value !== undefined && [checkInput(this.#input.value)].flat()[0].kind === 'image';
    const steps = isColored ? [first] : [first, shade];
    if (spread === 'none' || spread === 0) return steps;
    return [
      ...steps,
      spread === 'auto' ? { op: 'dynspread', maxPx: scaled(3) } : { op: 'spread', px: scaled(spread) },
    ];
  }

  /** Checks the options against the input. The plot then picks a view, and calls `place`. */
  #plan(): void {
    const input = this.#input.value;
    const previous = this.#pipeline;
    this.#pipeline = this.#optionsError = undefined;
    this.dimensions = [];
    try {
      this.settings = checkOptions(
        layerSchema,
        optionsFrom(this, layerSchema),
        new Place('invalid-option', this.localName),
      );
      const steps = this.steps ?? this.#ownSteps(this.settings.spread);
      if (input !== undefined) {
        const parts = outline(input, steps);
        const named = [this.settings.selector, ...(this.settings.fields ?? [])].flatMap(
          (each) => each?.column ?? [],
        );
        for (const { table } of parts) for (const name of named) table?.column(name, this.localName);
        this.dimensions = parts.map(({ dimensions }) => dimensions);
        this.#pipeline = JSON.stringify(steps) === JSON.stringify(previous) ? previous : steps;
      }
    } catch (error) {
      // Options that are meant for data still on its way cannot be judged by the old data.
      if (!this.#input.loading) this.#optionsError = wrapError(error, 'invalid-option', this.localName);
    }
    if (!this.#pipeline) this.#paint();
    this.#report();
  }

  #paint(): void {
    const { view } = this.#surroundings;
    this.#painter.paint(
      view && this.#pipeline ? { input: this.#input.value, steps: this.#pipeline, view } : undefined,
    );
  }

  #inputChanged(): void {
    if (this.#input.loading) this.#report();
    else this.#plan();
  }

  #painterChanged(picture?: Picture): void {
    this.#report();
    if (picture)
      send(this, 'pf-render', { xRange: picture.frame.xRange, yRange: picture.frame.yRange, exact: true });
  }

  #report(): void {
    const { error, progress } = this;
    const before = this.#reported;
    this.#reported = { error, progress };
    this.host?.layerChanged();
    if (progress && progress !== before.progress) send(this, 'pf-progress', progress);
    if (error && error.message !== before.error?.message) send(this, 'pf-error', { error });
  }
}

export type LayerOptions<O extends SourceOp> = Partial<StepOptions<O>> &
  StepOptions<'shade'> &
  Given<typeof layerSchema>;

/** The base class of a step's layer, with a property for each of the step's options. */
export function layerFor<O extends SourceOp>(
  op: O,
  defaultSpread: 'auto' | 'none' = 'none',
): new () => LayerElement & LayerOptions<O> {
  return class extends LayerElement {
    static override properties = propertiesOf(schemas[op]);
    protected override readonly op = op;
    protected override readonly defaultSpread = defaultSpread;
  } as never;
}

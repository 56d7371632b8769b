import { css, LitElement, type PropertyDeclarations, type PropertyValues } from 'lit';
import type { Dimensions } from '../aggregate/glyph.js';
import { loadAny } from '../data/read/load-any.js';
import { loadMesh } from '../data/read/load-mesh.js';
import type { Progress, Source } from '../data/read/source.js';
import type { Table } from '../data/table.js';
import { checkInput } from '../pipeline/input.js';
import { outline } from '../engine/graph.js';
import type { Picture } from '../engine/picture.js';
import { wrapError, type PixelfoldError } from '../errors.js';
import { imageSchemas } from '../pipeline/image-steps.js';
import { checkOptions, Place, type Checked, type Given, type Schema } from '../pipeline/options.js';
import { schemas, type SourceOp, type Step, type StepOptions } from '../pipeline/steps.js';
import type { Input } from '../pipeline/values.js';
import type { FullView } from '../pipeline/view.js';
import { send, type Hit } from './events.js';
import { LayerInput } from './layer-input.js';
import { layerSchema, stepsOption } from './layer-options.js';
import { layerSteps, namesIn } from './layer-steps.js';
import { Painter, PREVIEW_SCALE, type Scene } from './painter.js';
import { optionsFrom, propertiesOf } from './properties.js';

/** How many CSS pixels from a painted pixel the pointer may be. */
const SNAP = 6;

/** What a layer needs from its plot. */
export interface LayerHost {
  layerChanged(): void;
}

export interface Surroundings {
  view: FullView | undefined;
  pixelRatio: number;
  dark: boolean;
  moving: boolean;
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
  #surroundings: Surroundings = { view: undefined, pixelRatio: 1, dark: false, moving: false };
  #pipeline?: Scene['steps'];
  #planned: { input?: unknown; loading?: unknown } = {};
  #optionsError?: PixelfoldError;
  #reported: { error?: PixelfoldError; progress?: Progress } = {};
  #detached = false;
  #dataIsNewer = false;

  /** Why the layer is not drawn, if it is not. */
  get error(): PixelfoldError | undefined {
    // Options that are meant for data still on its way cannot be judged by the old data, or by a part of the new.
    return this.#input.loading ? undefined : (this.#input.error ?? this.#optionsError ?? this.#painter.error);
  }

  /**
   * The declarations of all its options.
   * @internal
   */
  get schema(): Schema {
    return { ...schemas[this.op], ...imageSchemas.shade, ...layerSchema };
  }

  /**
   * The rows that it draws, once they have come.
   * @internal
   */
  get table(): Table | undefined {
    const input = this.#input.value === undefined ? undefined : [checkInput(this.#input.value)].flat()[0];
    return input?.kind === 'table' ? input : undefined;
  }

  /** @internal */
  get progress(): Progress | undefined {
    return this.#input.progress ?? this.#painter.progress;
  }

  /**
   * Whether a preview is showing.
   * @internal
   */
  get rough(): boolean {
    return this.#painter.rough && this.picture !== undefined;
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

  override requestUpdate(...args: Parameters<LitElement['requestUpdate']>): void {
    if (args[0] === 'src' || args[0] === 'data') this.#dataIsNewer = args[0] === 'data';
    super.requestUpdate(...args);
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
    if (this.isConnected && (changed.has('src') || changed.has('data') || this.#detached)) {
      this.#detached = false;
      if (this.src && !(this.data && this.#dataIsNewer)) {
        const columns = namesIn(this.steps ?? optionsFrom(this, schemas[this.op]));
        this.#input.load(this.op === 'trimesh' ? loadMesh : loadAny, this.src, columns);
      } else {
        this.#input.set(this.data ?? undefined);
      }
    }
    this.#plan();
  }

  protected override render(): unknown {
    return this.#painter.canvas;
  }

  #stepsFor(pixelRatio: number): unknown {
    return (
      this.steps ??
      layerSteps(this, {
        op: this.op,
        spread: this.settings?.spread ?? this.defaultSpread,
        input: this.#input.value,
        pixelRatio,
        dark: this.#surroundings.dark,
      })
    );
  }

  /** Checks the options against the input. The plot then picks a view, and calls `place`. */
  #plan(): void {
    const { value: input, loading } = this.#input;
    const previous = this.#pipeline;
    this.#planned = { input, loading };
    this.#pipeline = this.#optionsError = undefined;
    this.dimensions = [];
    try {
      this.settings = checkOptions(
        layerSchema,
        optionsFrom(this, layerSchema),
        new Place('invalid-option', this.localName),
      );
      if (input !== undefined) {
        const [exact, preview] = [1, PREVIEW_SCALE].map((scale) =>
          this.#stepsFor(scale * this.#surroundings.pixelRatio),
        );
        const parts = outline(input, exact);
        const named = [this.settings.selector, ...(this.settings.fields ?? [])].flatMap(
          (each) => each?.column ?? [],
        );
        for (const { table } of loading ? [] : parts)
          for (const name of named) table?.column(name, this.localName);
        this.dimensions = parts.map(({ dimensions }) => dimensions);
        this.#pipeline =
          JSON.stringify(exact) === JSON.stringify(previous?.exact) ? previous : { exact, preview };
      }
    } catch (error) {
      this.#optionsError = wrapError(error, 'invalid-option', this.localName);
    }
    if (!this.#pipeline) this.#paint();
    this.#report();
  }

  #paint(): void {
    const { view, moving } = this.#surroundings;
    this.#painter.paint(
      view && this.#pipeline ? { input: this.#input.value, steps: this.#pipeline, view, moving } : undefined,
    );
  }

  #inputChanged(): void {
    const { value, loading } = this.#input;
    if (value === this.#planned.input && loading === this.#planned.loading) return this.#report();
    this.#painter.error = undefined;
    this.#plan();
  }

  #painterChanged(picture?: Picture): void {
    this.#report();
    if (!picture) return;
    const exact = !this.#painter.rough && !this.#input.loading;
    send(this, 'pf-render', { xRange: picture.frame.xRange, yRange: picture.frame.yRange, exact });
    const { view } = this.#surroundings;
    if (exact && view && this.#pipeline) this.#input.index(this.#pipeline.exact, view);
  }

  #report(): void {
    const { error, progress } = this;
    const before = this.#reported;
    this.#reported = { error, progress };
    this.host?.layerChanged();
    this.dispatchEvent(new Event('pf-internal-change'));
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

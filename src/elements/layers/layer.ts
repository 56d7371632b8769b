import { css, type CSSResultGroup, type PropertyDeclarations, type ReactiveElement } from 'lit';
import type { Dimension } from '../../core/dimensions.js';
import type { PixelfoldError } from '../../core/errors.js';
import type { ColorScale } from '../../steps/image/color-scale.js';
import type { Range } from '../../core/options/types.js';
import type { Checked, Given } from '../../core/options/schema.js';
import type { Reduction } from '../../steps/reductions/reductions.js';
import type { CheckedSelection, Point } from '../../core/selection.js';
import type { FullView } from '../../core/view.js';
import { ViewElement } from '../data/view-element.js';
import type { Hit, Neighbor, RowHit } from '../events.js';
import { commonSchema } from './layer-options.js';
import type { Author } from '../data/conditions.js';
import { SharedColors } from '../plot/shared-colors.js';
import type { LiveOptions } from '../shared/live-options.js';
import { propertiesOf } from '../shared/properties.js';
import type { TimeZone } from '../../core/options/time-zone.js';

export type Axis = 'x' | 'y';
export const AXES = ['x', 'y'] as const;
export type Tool = 'pan' | 'box' | 'lasso' | 'tap';

/** What a layer puts along one axis. */
export interface AxisContent extends Dimension {
  /** The names at 0, 1, 2, … */
  categories?: string[];
  /** Set if its values mean nothing, so that the axis needs no ticks. */
  bare?: boolean;
  /** Linked axes move together if they agree in this. By default it is the label. */
  key?: string;
  /** Set if it counts only where no other layer has anything. */
  fallback?: boolean;
}

/** In data units. A box may leave an axis open. */
export type Region = { box: Partial<Record<Axis, Range>> } | { lasso: Point[] };

/** A colour bar or a legend. */
export interface Guide {
  /** Set if a shared scale has no say in it. */
  isOwn?: boolean;
  scale?: ColorScale;
  reduction?: Reduction;
  label: string;
}

export type TooltipLine = [label: string, text: string];

export interface RenderContext {
  view?: FullView;
  pixelRatio: number;
  dark: boolean;
  /** Whether a gesture is moving the view. */
  moving: boolean;
  /** Whether the plot is doing any work. */
  active: boolean;
  colorbar: boolean;
  zone?: TimeZone;
}

/** Something that a plot draws. The plot asks what it puts along the axes, picks a view, and places it there. */
export abstract class LayerElement extends ViewElement {
  static override properties: PropertyDeclarations = {
    ...propertiesOf(commonSchema),
    isHidden: { attribute: 'hidden', type: Boolean },
  };

  static override styles: CSSResultGroup = css`
    :host,
    canvas,
    svg {
      position: absolute;
      inset: 0;
      width: 100%;
      height: 100%;
      pointer-events: none;
    }
    :host {
      isolation: isolate;
    }
    canvas.unselected {
      z-index: -1;
      filter: var(--pf-unselected-filter, grayscale(1) contrast(0.25) opacity(0.35));
    }
  `;

  /** @internal */
  host?: ReactiveElement & { readonly rendered: Promise<void> };
  /** @internal */
  contents: Partial<Record<Axis, AxisContent>>[] = [];
  /** @internal */
  common?: Checked<typeof commonSchema>;
  /** @internal */
  colors = SharedColors.join(this, undefined);
  /** @internal */
  protected renderContext: RenderContext = {
    pixelRatio: 1,
    dark: false,
    moving: false,
    active: false,
    colorbar: false,
  };

  #isDrawn = false;

  /**
   * The columns that are its coordinates, where they are plain columns.
   * @internal
   */
  axisColumns: Partial<Record<Axis, string>> = {};
  /**
   * The tools that select in it, the default first.
   * @internal
   */
  tools: Tool[] = [];
  /**
   * How it would have the plot behave, unless the plot says otherwise.
   * @internal
   */
  prefers: { zoom?: Axis | 'none'; aspect?: number } = {};

  /** @internal */
  get colorGuide(): Guide | undefined {
    return undefined;
  }

  /**
   * Whether anything shows, and whether that is a preview.
   * @internal
   */
  get showing(): 'nothing' | 'preview' | 'picture' {
    return 'nothing';
  }

  /**
   * Its colour in a legend of layers.
   * @internal
   */
  get swatch(): string | undefined {
    return undefined;
  }

  /**
   * The numbers that it shows: an input, and any steps to run on that in the plot's view.
   * @internal
   */
  get aggregate(): { input: unknown; steps?: unknown[] } | undefined {
    return undefined;
  }

  /**
   * Set while it is doing long work that the user may stop.
   * @internal
   */
  get canceller(): (() => void) | undefined {
    return undefined;
  }

  /** @internal */
  place(renderContext: RenderContext): void {
    const old = this.renderContext;
    this.renderContext = renderContext;
    const changed = (name: keyof RenderContext): boolean =>
      JSON.stringify(old[name]) !== JSON.stringify(renderContext[name]);
    if (!renderContext.active) return;
    // Planning comes back here, by way of the plot.
    if ((['active', 'pixelRatio', 'dark', 'zone'] as const).some(changed)) return this.requestUpdate();
    if (this.isUpdatePending || (this.#isDrawn && !(['view', 'moving', 'colorbar'] as const).some(changed)))
      return;
    this.#isDrawn = true;
    this.draw(this.hidden ? undefined : renderContext.view);
  }

  /**
   * For the text alternative.
   * @internal
   */
  abstract describe(): string;

  /**
   * What is at a point, or within `snap` CSS pixels of it.
   * @internal
   */
  async inspect(_x: number, _y: number, _snap: number): Promise<Hit | undefined> {
    return undefined;
  }

  /** @internal */
  tooltipOf(_hit: Hit): TooltipLine[][] {
    return [];
  }

  /**
   * Learns what the pointer is on.
   * @internal
   */
  highlight(_hit: Hit | undefined): void {}

  /** @internal */
  async nearest(_x: number, _y: number, _count: number): Promise<Neighbor[]> {
    return [];
  }

  /** @internal */
  async polygonAt(_x: number, _y: number): Promise<RowHit | undefined> {
    return undefined;
  }

  /** @internal */
  selectRegion(_region: Region): CheckedSelection | undefined {
    return undefined;
  }

  /** @internal */
  selectHit(_hit: Hit): CheckedSelection | undefined {
    return undefined;
  }

  /**
   * A selection of the kind that its gestures make, which reads the same columns.
   * @internal
   */
  sampleSelection(): CheckedSelection | undefined {
    const names = Object.values(this.axisColumns);
    return names.length > 0
      ? { ranges: Object.fromEntries(names.map((name) => [name, [null, null]])) }
      : undefined;
  }

  /**
   * Draws what was last planned, or nothing if there is no view.
   * @internal
   */
  protected abstract draw(view: FullView | undefined): void;

  /** @internal */
  protected override get active(): boolean {
    return this.renderContext.active;
  }

  /** @internal */
  protected get failure(): PixelfoldError | undefined {
    return undefined;
  }

  /** @internal */
  protected get working(): Promise<unknown> | undefined {
    return undefined;
  }

  /** @internal */
  protected zone(): TimeZone | undefined {
    return this.renderContext.zone;
  }

  /**
   * The filter that leaves out the categories which the legend has switched off.
   * @internal
   */
  protected legendFilter(reduction: Reduction | undefined): CheckedSelection[] {
    if (reduction?.type !== 'by' || this.colors.hidden.size === 0) return [];
    const { column, bins, modulo, offset } = reduction;
    return [{ not: { groups: { column, bins, modulo, offset, values: [...this.colors.hidden] } } }];
  }

  /**
   * What the link's selection asks of this layer's own axes.
   * @internal
   */
  get ownSelection(): CheckedSelection | undefined {
    return this.link?.ownedBy(this.author);
  }

  /** @internal */
  get author(): Author {
    return { source: this.host ?? this, columns: Object.values(this.axisColumns), rowsOf: this.loader };
  }

  /**
   * Has the next `place` draw, even in the same view.
   * @internal
   */
  protected invalidate(): void {
    this.#isDrawn = false;
  }

  /** @internal */
  protected plan(_input: unknown): void {
    this.invalidate();
    this.contents = [];
    this.common = this.checked(commonSchema);
    this.#joinScale(this.common.scale);
  }

  /** @internal */
  protected clear(): void {
    [this.contents, this.tools, this.axisColumns] = [[], [], {}];
    this.#joinScale(undefined);
    this.draw(undefined);
  }

  /** @internal */
  protected override report(): void {
    this.host?.requestUpdate();
    super.report();
  }

  #joinScale(name: string | undefined): void {
    if (name === this.colors.name) return;
    this.colors.leave(this);
    this.colors = SharedColors.join(this, name);
  }
}

export interface LayerElement extends LiveOptions<Given<typeof commonSchema>> {}

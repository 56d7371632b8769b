import { html, nothing } from 'lit';
import type { PixelfoldError } from '../../core/errors.js';
import { loadPart } from '../../core/on-demand.js';
import type { FullView } from '../../core/view.js';
import type { Layer } from '../contracts.js';
import { percent } from '../shared/format.js';
import { Latest } from '../shared/latest.js';
import { status } from '../shared/status.js';
import { describeAxis, gridLines, labelWidth, rightAxis, xAxis, yAxis, type AxisGuide } from './axes.js';
import type { FrameSize } from './frame-size.js';
import { Colorbars, legends, type EntriesOf } from './guides.js';
import type { Interaction } from './interaction.js';
import { KEY_HELP } from './keyboard.js';
import type { LegendEntries } from './legend-entries.js';
import type { PlotHost } from './plot-host.js';
import { isOnRight } from './right-axis.js';
import { loadTimeTicks } from './ticks.js';
import { toolbar } from './toolbar.js';
import { spoken, tooltip } from './tooltip.js';

/** All that a plot shows around and over its layers. */
export class PlotTemplate {
  readonly #plot: PlotHost;
  readonly #size: FrameSize;
  readonly #interaction: Interaction;
  readonly #colorbars = new Colorbars();
  readonly #legendEntries = new Latest<LegendEntries>(() => this.#plot.requestUpdate());
  readonly #outlines = new Latest<typeof import('./outlines.js')>(() => this.#plot.requestUpdate());
  readonly #timeTicks = new Latest<void>(() => this.#plot.requestUpdate());
  readonly #axisWidths = { y: 0, y2: 0 };

  constructor(plot: PlotHost, size: FrameSize, interaction: Interaction) {
    this.#plot = plot;
    this.#size = size;
    this.#interaction = interaction;
  }

  /** Of the code that only some plots need. */
  get loads(): Pick<Latest<unknown>, 'pending' | 'error'>[] {
    return [this.#timeTicks, this.#outlines, this.#legendEntries];
  }

  /** Set while code is loading, or a legend does not yet know what to list. */
  get pending(): Promise<void> | undefined {
    return [...this.loads, this.#legendEntries.value].find((part) => part?.pending)?.pending;
  }

  #outlinesOf(layer: Layer, view: FullView): unknown {
    const { draft } = this.#interaction.selector;
    if (!draft && !layer.ownSelection && this.#plot.currentTool === 'pan') return nothing;
    this.#outlines.request('loaded', () => loadPart(() => import('./outlines.js')));
    return this.#outlines.value?.outlines(layer, draft, view, this.#size) ?? nothing;
  }

  readonly #entriesOf: EntriesOf = (layer, scale, layers) => {
    if (this.#plot.settings.legendEntries === 'all') return scale.entries;
    this.#legendEntries.request('loaded', async () => {
      const { LegendEntries } = await loadPart(() => import('./legend-entries.js'));
      return new LegendEntries(() => this.#plot.requestUpdate());
    });
    return this.#legendEntries.value?.of(layer, scale, layers) ?? [];
  };

  render(errors: PixelfoldError[]): unknown {
    const plot = this.#plot;
    const size = this.#size;
    const { view, layers, settings, title, selectable } = plot;
    const x = describeAxis('x', view, plot.contentsOf('x'), plot.labels, size.width, settings.xLabel);
    if (view && plot.wrapping) x.ticks = plot.wrapping.longitudeTicks(view, size.width);
    const rightView = plot.viewOf(layers.find(isOnRight));
    const hasRight = layers.some(isOnRight);
    const hasLeft = !hasRight || plot.contentsOf('y').length > 0;
    const y = describeAxis(
      'y',
      hasLeft ? view : undefined,
      plot.contentsOf('y'),
      plot.labels,
      size.height,
      settings.yLabel,
    );
    const y2 = hasRight
      ? describeAxis('y', rightView, plot.contentsOf('y2'), plot.labels, size.height, settings.y2Label)
      : undefined;
    if (x.lacksCode || y.lacksCode || y2?.lacksCode) this.#timeTicks.request('time ticks', loadTimeTicks);
    else this.#timeTicks.clear();
    const selectionView = plot.viewOf(selectable);
    const hasTopRow = title || (settings.toolbar !== false && settings.toolbarPosition === 'above');
    const classes = `plot ${settings.theme} ${hasTopRow ? 'with-top-row' : ''} ${settings.toolbar ? 'with-tools' : ''}`;

    // The empty title keeps the browser from showing the plot's own as a tooltip.
    return html`<div class=${classes} part="plot" title="">
      ${title ? html`<div class="title" part="title">${title}</div>` : nothing}
      <div class="label y-label" part="label">${y.label}</div>
      ${yAxis(y.ticks, hasLeft ? this.#widthOf('y', y) : 0)}
      <div
        class="frame ${size.dark ? 'dark' : 'light'}"
        part="frame"
        tabindex="0"
        role="application"
        aria-roledescription="plot"
        aria-label=${settings.alt ?? this.#alternative(x, y, y2)}
        aria-describedby="keys"
      >
        ${settings.grid ? gridLines(x.ticks, y.ticks) : nothing}
        <slot @slotchange=${() => plot.requestUpdate()}></slot>
        ${selectable && selectionView ? this.#outlinesOf(selectable, selectionView) : nothing}
      </div>
      ${
        y2
          ? html`${rightAxis(y2.ticks, this.#widthOf('y2', y2))}
              <div class="label y2-label" part="label">${y2.label}</div>`
          : nothing
      }
      <div class="overlay">${this.#overlay(errors)}</div>
      ${settings.toolbar === false ? nothing : this.#toolbar()}
      <div class="colorbars">
        ${settings.colorbar ? this.#colorbars.render(layers, size.height) : nothing}
      </div>
      ${xAxis(x.ticks)}
      <div class="label x-label" part="label">${x.label}</div>
      <div class="legends">${settings.legend ? legends(layers, this.#entriesOf) : nothing}</div>
      <div id="keys" hidden>${KEY_HELP}</div>
    </div>`;
  }

  /** The frame must not move under a gesture, nor shiver as live rows come. */
  #widthOf(axis: 'y' | 'y2', { ticks }: AxisGuide): number {
    const { gesture, selector } = this.#interaction;
    const widths = this.#axisWidths;
    if (gesture || selector.isDragging) return widths[axis];
    const isBare = this.#plot.contentsOf(axis).some(({ bare }) => bare);
    const needed = isBare ? 0 : labelWidth(ticks.map(({ label }) => label));
    widths[axis] = this.#plot.isLive ? Math.max(needed, widths[axis]) : needed;
    return widths[axis];
  }

  #overlay(errors: PixelfoldError[]): unknown {
    const { layers } = this.#plot;
    const { hover, keyboard, hint } = this.#interaction;
    const { cursor } = keyboard;
    const note = [...new Set(layers.flatMap((layer) => layer.note ?? []))].join('. ');
    const view = this.#plot.viewOf(hover.hits[0]?.layer as Layer | undefined);
    return html`
      ${status(
        errors,
        layers.find((layer) => layer.progress)?.progress,
        layers.some(({ showing }) => showing !== 'nothing'),
        layers.find((layer) => layer.canceller)?.canceller,
      )}
      ${layers.some(({ showing }) => showing === 'preview') ? html`<span class="preview" part="preview">Preview</span>` : nothing}
      ${note ? html`<span class="preview note" part="note">${note}</span>` : nothing}
      ${hint ? html`<span class="hint" part="hint" role="status">${hint}</span>` : nothing}
      ${cursor ? html`<div class="cursor" part="cursor" .style=${`left: ${percent(cursor[0])}; bottom: ${percent(cursor[1])}`}></div>` : nothing}
      ${hover.hits.length > 0 && view ? tooltip(hover.hits, view) : nothing}
      <div class="spoken" aria-live="polite">${cursor ? spoken(hover.hits) || 'Nothing here' : nothing}</div>
    `;
  }

  #toolbar(): unknown {
    const plot = this.#plot;
    const { selectable, zoomed } = plot;
    return toolbar({
      tools: selectable?.tools ?? [],
      tool: plot.currentTool,
      mode: plot.currentMode,
      pick: (choice) => plot.choose(choice),
      zoom:
        plot.view && this.#interaction.canMove
          ? (size) => this.#interaction.move((1 - size) / 2, (1 - size) / 2, size)
          : undefined,
      reset: zoomed.xRange || zoomed.yRange ? () => plot.reset() : undefined,
      save: plot.settings.download && plot.view ? (format) => this.#interaction.save(format) : undefined,
      clear: selectable?.ownSelection && (() => plot.selectionGroup.setOwned(selectable.author, undefined)),
    });
  }

  #alternative(x: AxisGuide, y: AxisGuide, y2?: AxisGuide): string {
    const layers = this.#plot.layers.filter((layer) => !layer.hidden).map((layer) => layer.describe());
    const axes = this.#plot.view
      ? [`Across: ${x.title || 'x'}${x.extent}`, `Up: ${y.title || 'y'}${y.extent}`]
      : ['Plot'];
    if (y2?.title) axes.push(`Up, at the right: ${y2.title}${y2.extent}`);
    return `${[this.#plot.title, ...layers, ...axes].filter(Boolean).join('. ')}.`;
  }
}

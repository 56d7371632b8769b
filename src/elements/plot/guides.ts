// Colour bars and legends.
import { html, nothing, svg } from 'lit';
import type { CategoryScale, RampScale } from '../../steps/image/color-scale.js';
import { cssColor, percent, rampAt } from '../shared/format.js';
import type { Layer } from '../contracts.js';
import type { Rgba } from '../../core/color/color.js';
import type { Labels } from '../data/labels.js';
import { positionOf } from '../shared/color-position.js';
import { labelWidth } from './axes.js';
import { colorbarTicks, type TimeLabels } from './colorbar-ticks.js';
import { toggleHidden } from '../shared/native-properties.js';
import { namesInTurn } from './palette.js';

const MAX_LEGEND_ENTRIES = 200;

/** Layers that share a scale get one guide between them. */
const guided = (layers: Layer[]): Layer[] =>
  layers
    .filter((layer) => layer.common?.guide !== false && !layer.hidden && layer.colorGuide)
    .filter(({ colors: { name }, colorGuide }, i, all) => {
      const isShared = name !== undefined && !colorGuide?.isOwn;
      return !isShared || all.findIndex((other) => other.colors.name === name) === i;
    });

/** Where all values are the same, the picture has only one of the colours. */
const shownColors = (scale: RampScale): Rgba[] =>
  scale.low === scale.high ? [rampAt(scale.colors)(positionOf(scale, scale.low))] : scale.colors;

function timeLabels(labels: Labels, column: string | undefined): TimeLabels | undefined {
  if (column === undefined || !labels.isTimed(column)) return undefined;
  const { toWall } = labels.zoneOf(column);
  const isInstant = labels.inRow(column, 0) instanceof Date;
  return (value, step) => {
    const wall = isInstant ? toWall(value) : value;
    return labels.category(
      column,
      step > 0 ? value - (wall - (isInstant ? Math.floor : Math.trunc)(wall / step) * step) : value,
    );
  };
}

export class Colorbars {
  #labelWidth = 56;

  /** A bar keeps its place before its scale is known, so that the frame is not resized when it comes. */
  render(layers: Layer[], length: number): unknown {
    return guided(layers).map(({ colorGuide: guide, labels }) => {
      const scale = guide?.scale;
      if (scale?.kind === 'categories') return nothing;
      const ticks = scale ? colorbarTicks(scale, length, timeLabels(labels, guide?.column)) : [];
      // It only ever widens. Its width changes the frame's, and so the counts on its labels, which could go round for ever.
      this.#labelWidth = Math.max(this.#labelWidth, labelWidth(ticks.map(({ label }) => label)));
      const colors = scale ? shownColors(scale).map(cssColor) : [];
      const ramp = scale
        ? `background: linear-gradient(to top in srgb, ${colors.length > 1 ? colors : [colors, colors]})`
        : '';
      return html`<div class="colorbar" part="colorbar">
        <span class="label" part="colorbar-label">${scale ? guide?.label : '\u00a0'}</span>
        <div class="ramp" part="ramp" .style=${ramp}></div>
        <svg width=${this.#labelWidth - 8}>
          ${ticks.map(({ position, label }) => {
            const y = percent(1 - position);
            return svg`<line part="tick" x2="4" y1=${y} y2=${y}></line><text part="tick-label" x="7" y=${y} dy="0.32em">${label}</text>`;
          })}
        </svg>
      </div>`;
    });
  }
}

function entry(text: string, color: string | undefined, isOn: boolean, toggle?: () => void): unknown {
  const content = html`<i part="swatch" .style=${`background: ${color}`}></i>${text}`;
  return html`<li>
    ${toggle ? html`<button part="legend-entry" aria-pressed=${isOn} @click=${toggle}>${content}</button>` : content}
  </li>`;
}

function categoryEntries(layer: Layer, entries: CategoryScale['entries']): unknown[] {
  const { colors, colorGuide: guide } = layer;
  const more = entries.length - MAX_LEGEND_ENTRIES;
  const shown = entries.slice(0, MAX_LEGEND_ENTRIES).map(({ category, color }) => {
    const toggle =
      guide?.ofColumns || guide?.reduction?.type === 'by' ? () => colors.toggle(category) : undefined;
    return entry(
      guide?.ofColumns
        ? layer.labels.title(String(category))
        : layer.labels.layer(category, guide?.reduction),
      cssColor(color),
      !colors.hidden.has(category),
      toggle,
    );
  });
  return more > 0 ? [...shown, html`<li>and ${more} more</li>`] : shown;
}

/** Chooses and orders what a legend lists of a layer's categories. */
export type EntriesOf = (layer: Layer, scale: CategoryScale, layers: Layer[]) => CategoryScale['entries'];

/** One for the layers with names or turns, and one for each set of categories. A click switches an entry off and on. */
export function legends(layers: Layer[], entriesOf: EntriesOf): unknown {
  const defaultNames = namesInTurn(layers);
  const named = layers.flatMap((layer) => {
    const { name = defaultNames.get(layer), guide } = layer.common ?? {};
    return name && guide ? [entry(name, layer.swatch, !layer.hidden, () => toggleHidden(layer))] : [];
  });
  const categories = guided(layers).map((layer) => {
    const scale = layer.colorGuide?.scale;
    if (scale?.kind !== 'categories') return [];
    return categoryEntries(layer, entriesOf(layer, scale, layers));
  });
  return [named, ...categories].map((entries) =>
    entries.length > 0
      ? html`<ul class="legend" part="legend" tabindex="0" aria-label="Legend">
          ${entries}
        </ul>`
      : nothing,
  );
}

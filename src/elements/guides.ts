// Axes, colour bars and legends. All text goes through Lit's bindings, so none of it is ever read as markup.
import { html, nothing, svg, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import type { CategoryScale, RampScale } from '../image/color-scale.js';
import type { Rgba } from '../pipeline/color.js';
import { describeReduction } from '../pipeline/reduction-text.js';
import type { Reduction } from '../pipeline/reductions.js';
import { formatCategory } from './format.js';
import { isAtEnd, type Tick } from './ticks.js';

const MAX_LEGEND_ENTRIES = 200;

const percent = (fraction: number): string => `${(100 * fraction).toFixed(3)}%`;
const cssColor = ([r, g, b, a]: Rgba): string => `rgb(${r} ${g} ${b} / ${a / 255})`;

/** The room that labels need, in steps, so that the frame does not change size with every digit. */
export function labelWidth(labels: string[]): number {
  return 14 + 14 * Math.max(2, Math.ceil(Math.max(0, ...labels.map(({ length }) => length)) / 2));
}

export function xAxis(ticks: Tick[]): TemplateResult {
  return html`<svg class="x-axis" part="axis" aria-hidden="true">
    ${ticks.map(({ position, label }) => {
      const x = percent(position);
      const anchor = isAtEnd({ position }) ? 'end' : 'middle';
      return svg`<line x1=${x} x2=${x} y2="5"></line><text x=${x} y="18" text-anchor=${anchor}>${label}</text>`;
    })}
  </svg>`;
}

export function yAxis(ticks: Tick[], width: number): TemplateResult {
  return html`<svg class="y-axis" part="axis" width=${width} aria-hidden="true">
    ${ticks.map(({ position, label }) => {
      const y = percent(1 - position);
      return svg`<line x1=${width - 5} x2=${width} y1=${y} y2=${y}></line>
        <text x=${width - 8} y=${y} dy="0.32em" text-anchor="end">${label}</text>`;
    })}
  </svg>`;
}

export function colorbar(
  scale: RampScale | undefined,
  reduction: Reduction | undefined,
  ticks: Tick[],
  width: number,
): TemplateResult {
  const colors = scale?.colors.map(cssColor) ?? [];
  const background =
    scale && `linear-gradient(to top in srgb, ${colors.length > 1 ? colors : [colors, colors]})`;
  return html`<div class="colorbar" part="colorbar">
    <div class="ramp" style=${styleMap({ background })}></div>
    <svg width=${width - 8}>
      ${ticks.map(({ position, label }) => {
        const y = percent(1 - position);
        return svg`<line x2="4" y1=${y} y2=${y}></line><text x="7" y=${y} dy="0.32em">${label}</text>`;
      })}
    </svg>
    <span class="label">${scale && reduction ? describeReduction(reduction) : ' '}</span>
  </div>`;
}

export function legend({ entries }: CategoryScale, reduction: Reduction | undefined): TemplateResult {
  const more = entries.length - MAX_LEGEND_ENTRIES;
  return html`<ul class="legend" part="legend" tabindex="0" aria-label="Legend">
    ${entries
      .slice(0, MAX_LEGEND_ENTRIES)
      .map(
        ({ category, color }) =>
          html`<li>
            <i style=${styleMap({ background: cssColor(color) })}></i>${formatCategory(category, reduction)}
          </li>`,
      )}
    ${more > 0 ? html`<li>and ${more} more</li>` : nothing}
  </ul>`;
}

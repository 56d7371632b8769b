// All text goes through Lit's bindings, so none of it is ever read as markup.
import { html, svg, type TemplateResult } from 'lit';
import type { FullView } from '../../core/view.js';
import type { Labels } from '../data/labels.js';
import { percent } from '../shared/format.js';
import type { Axis, AxisContent } from '../contracts.js';
import { axisTicks, categoryTicks, isAtEnd, type Tick, type Ticks } from './ticks.js';

export interface AxisGuide extends Omit<Ticks, 'context'> {
  title: string;
  /** The title, and what the ticks leave out. */
  label: string;
  /** For the text alternative. */
  extent: string;
}

export function describeAxis(
  axis: Axis,
  view: FullView | undefined,
  contents: AxisContent[],
  labels: Labels,
  length: number,
  given?: string,
): AxisGuide {
  const name = contents.find(({ label }) => label)?.label;
  const title = given ?? (name === undefined ? '' : labels.title(name));
  if (!view || contents.some(({ bare }) => bare)) return { ticks: [], title, label: title, extent: '' };
  const range = view[`${axis}Range`];
  const time = contents.some((content) => content.time);
  const categories = contents.find((content) => content.categories)?.categories;
  const meanings = contents.map((content) => content.meaning ?? labels.meaning(content.label));
  const meaning = meanings.find(({ zone }) => zone) ?? meanings.find(({ unit }) => unit) ?? {};
  const style = {
    zone: labels.zoneOf(name, meaning),
    unit: meaning.unit,
    formatter: labels.formatter(name, time, meaning),
  };
  const { ticks, context, lacksCode } = categories
    ? categoryTicks(categories, range, length, axis === 'x')
    : axisTicks(range, view[`${axis}Scale`], time, length, axis === 'x', style);
  const [from, to] = range.map((end) =>
    labels.cell(name ?? '', time ? new Date(end) : Number(end.toPrecision(4)), meaning),
  );
  return {
    ticks,
    lacksCode,
    title,
    label: [title, context].filter(Boolean).join(' · '),
    extent: categories ? '' : ` from ${from} to ${to}`,
  };
}

/** The room that labels need, in steps, so that the frame does not change size with every digit. */
export function labelWidth(labels: string[]): number {
  return 14 + 14 * Math.max(2, Math.ceil(Math.max(0, ...labels.map(({ length }) => length)) / 2));
}

export function xAxis(ticks: Tick[]): TemplateResult {
  return html`<svg class="x-axis" part="axis x-axis" aria-hidden="true">
    ${ticks.map(({ position, label }) => {
      const x = percent(position);
      const anchor = isAtEnd({ position }) ? 'end' : 'middle';
      return svg`<line part="tick" x1=${x} x2=${x} y2="5"></line><text part="tick-label" x=${x} y="18" text-anchor=${anchor}>${label}</text>`;
    })}
  </svg>`;
}

export function yAxis(ticks: Tick[], width: number): TemplateResult {
  return html`<svg class="y-axis" part="axis y-axis" width=${width} aria-hidden="true">
    ${ticks.map(({ position, label }) => {
      const y = percent(1 - position);
      return svg`<line part="tick" x1=${width - 5} x2=${width} y1=${y} y2=${y}></line>
        <text part="tick-label" x=${width - 8} y=${y} dy="0.32em" text-anchor="end">${label}</text>`;
    })}
  </svg>`;
}

export function rightAxis(ticks: Tick[], width: number): TemplateResult {
  return html`<svg class="y2-axis" part="axis y2-axis" width=${width} aria-hidden="true">
    ${ticks.map(({ position, label }) => {
      const y = percent(1 - position);
      return svg`<line part="tick" x2="5" y1=${y} y2=${y}></line>
        <text part="tick-label" x="8" y=${y} dy="0.32em">${label}</text>`;
    })}
  </svg>`;
}

export function gridLines(x: Tick[], y: Tick[]): TemplateResult {
  return html`<svg class="grid" part="grid" aria-hidden="true">
    ${x.map(({ position }) => svg`<line x1=${percent(position)} x2=${percent(position)} y2="100%"></line>`)}
    ${y.map(({ position }) => svg`<line y1=${percent(1 - position)} y2=${percent(1 - position)} x2="100%"></line>`)}
  </svg>`;
}

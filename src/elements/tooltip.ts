import { html, nothing, type TemplateResult } from 'lit';
import { styleMap } from 'lit/directives/style-map.js';
import { partsOf } from '../aggregate/reduction-plan.js';
import type { PixelValue } from '../engine/inspector.js';
import { describeReduction } from '../pipeline/reduction-text.js';
import type { Reduction } from '../pipeline/reductions.js';
import { toFraction, type FullView } from '../pipeline/view.js';
import type { Hit } from './events.js';
import { formatCategory, formatCell, formatNumber } from './format.js';
import type { LayerElement } from './layer.js';

const MAX_CATEGORIES = 6;

type Line = [label: string, text: string];

function valueLines(value: PixelValue, reduction: Reduction, label = describeReduction(reduction)): Line[] {
  if (typeof value === 'number') return [[label, formatNumber(value)]];
  const entries = Object.entries(value);
  const parts = partsOf(reduction);
  if (parts) return entries.flatMap(([name, part]) => valueLines(part, parts[name], name));
  const lines = entries
    .sort(([, a], [, b]) => Number(b) - Number(a))
    .map(([category, each]): Line => [
      `${label}, ${formatCategory(category, reduction)}`,
      formatNumber(Number(each)),
    ]);
  const more = lines.length - MAX_CATEGORIES;
  return more > 1 ? [...lines.slice(0, MAX_CATEGORIES), [`and ${more} more`, '']] : lines;
}

/** Lists and geometries would not fit. */
const isNested = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !(value instanceof Date);

const list = (lines: Line[]): unknown =>
  lines.length > 0
    ? html`<dl>
        ${lines.map(
          ([label, text]) =>
            html`<dt>${label}</dt>
              <dd>${text}</dd>`,
        )}
      </dl>`
    : nothing;

/** A ring on the pixel that was found, and beside it the aggregate and the source row. */
export function tooltip(hit: Hit, view: FullView): TemplateResult {
  const { picture, settings } = hit.layer as LayerElement;
  const fields =
    settings?.fields ??
    Object.keys(hit.row)
      .filter((column) => !isNested(hit.row[column]))
      .map((column) => ({ column, label: column }));
  const left = `${100 * toFraction(hit.x, view.xRange, view.xScale)}%`;
  const bottom = `${100 * toFraction(hit.y, view.yRange, view.yScale)}%`;
  return html`<div class="marker" part="marker" style=${styleMap({ left, bottom })}></div>
    <div class="tooltip" part="tooltip" role="tooltip" popover="manual">
      ${list(picture?.reduction ? valueLines(hit.value, picture.reduction) : typeof hit.value === 'number' ? [['pixel', formatNumber(hit.value)]] : [])}
      ${list(fields.map(({ column, label }) => [label ?? column, formatCell(hit.row[column] ?? null)]))}
    </div>`;
}

/** As a popover it escapes any clipping. It goes on the side of the marker where the window has room. */
export function placeTooltip(root: ParentNode): void {
  const box = root.querySelector<HTMLElement>('.tooltip');
  const marker = root.querySelector('.marker')?.getBoundingClientRect();
  if (!box?.isConnected || !marker) return;
  box.togglePopover?.(true);
  const { clientWidth } = document.documentElement;
  const place = (before: number, after: number, size: number, room: number): string =>
    `${Math.max(4, after + 8 + size <= room - 4 ? after + 8 : before - 8 - size)}px`;
  box.style.left = place(marker.left, marker.right, box.offsetWidth, clientWidth);
  box.style.top = place(marker.top, marker.bottom, box.offsetHeight, innerHeight);
}

import { html, nothing, type TemplateResult } from 'lit';
import { toFraction, type FullView } from '../../core/view.js';
import type { Hit } from '../events.js';
import { percent } from '../shared/format.js';
import type { Layer, TooltipLine } from '../contracts.js';

const linesOf = (hit: Hit): TooltipLine[][] =>
  (hit.layer as Layer).tooltipOf(hit).filter(({ length }) => length > 0);

/** The same as a sentence, for screen readers. */
export const spoken = (hits: Hit[]): string =>
  hits
    .flatMap(linesOf)
    .flat()
    .map((line) => line.join(': '))
    .join(', ');

/** A ring on what the topmost layer found, and beside it what each layer has to say. */
export function tooltip(hits: Hit[], view: FullView): TemplateResult {
  const [{ x, y }] = hits;
  const place = `left: ${percent(toFraction(x, view.xRange, view.xScale))}; bottom: ${percent(toFraction(y, view.yRange, view.yScale))}`;
  const section = (hit: Hit): unknown => {
    const name = (hit.layer as Layer).common?.name;
    return html`<section>
      ${name ? html`<b>${name}</b>` : nothing}
      ${linesOf(hit).map(
        (lines) =>
          html`<dl>
            ${lines.map(
              ([label, text]) =>
                html`<dt>${label}</dt>
                  <dd>${text}</dd>`,
            )}
          </dl>`,
      )}
    </section>`;
  };
  return html`<div class="marker" part="marker" .style=${place}></div>
    <div class="tooltip" part="tooltip" role="tooltip" popover="manual">${hits.map(section)}</div>`;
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

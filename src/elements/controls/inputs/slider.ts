import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { clamp } from '../../../core/util.js';
import { formatValue, type Field } from '../field.js';
import type { Track } from '../track.js';
import { inputOf } from './native.js';

export interface Handle {
  value: unknown;
  label: string;
  move(value: unknown): void;
}

/** One native slider for each handle, on one rail. They count stops, so that they serve numbers, dates and choices. */
export function slider(field: Field, track: Track, handles: Handle[], describedBy?: string): TemplateResult {
  const last = Math.max(track.last, 0);
  const stops = handles.map(({ value }) => clamp(Math.round(track.stopOf(value)), 0, last));
  const [from, to] = (stops.length === 1 ? [0, ...stops] : stops).map((stop) => stop / (last || 1));
  return html`<div class="slider" part="slider" .style=${`--_from: ${from}; --_to: ${to}`}>
    ${handles.map(
      ({ value, label, move }, i) =>
        html`<input
          type="range"
          class=${
            // Of two handles in one place, the one with room to move must be on top.
            i === 0 && from > 0.5 ? 'above' : ''
          }
          min="0"
          max=${last}
          aria-label=${label}
          aria-valuetext=${formatValue(field, value)}
          aria-describedby=${describedBy ?? nothing}
          ?disabled=${field.constant || track.last < 0}
          .value=${live(String(stops[i]))}
          @input=${(event: Event) => move(track.valueAt(inputOf(event).valueAsNumber))}
        />`,
    )}
  </div>`;
}

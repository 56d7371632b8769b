import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { formatNumber } from '../shared/format.js';
import { LOOPS, type Pace } from './playback.js';

const INTERVALS = [2000, 1000, 500, 200, 100, 50, 0];
const LOOP_LABELS = { none: 'once', repeat: 'repeat', bounce: 'bounce', follow: 'follow' };

/** The lists with which users set a player's pace. */
export function playerSettings(
  { interval, loop }: Pace,
  change: (pace: Partial<Pace>) => void,
): TemplateResult {
  const intervals = [...new Set([interval, ...INTERVALS])].sort((a, b) => b - a);
  const chosen = (event: Event): number => (event.target as HTMLSelectElement).selectedIndex;
  const option = (label: string, selected: boolean): TemplateResult =>
    html`<option .selected=${live(selected)}>${label}</option>`;
  return html`<div class="settings">
    <select
      part="input"
      aria-label="Interval"
      title="Interval"
      @change=${(event: Event) => change({ interval: intervals[chosen(event)] })}
    >
      ${intervals.map((each) => option(each === 0 ? 'fastest' : `${formatNumber(each / 1000)} s`, each === interval))}
    </select>
    <select
      part="input"
      aria-label="Loop"
      title="Loop"
      @change=${(event: Event) => change({ loop: LOOPS[chosen(event)] })}
    >
      ${LOOPS.map((each) => option(LOOP_LABELS[each], each === loop))}
    </select>
  </div>`;
}

import { html, nothing, type TemplateResult } from 'lit';
import { clamp } from '../../core/util.js';
import { formatValue } from './field.js';
import { icon } from './icons.js';
import { slider } from './inputs/slider.js';
import type { Playable } from './playable.js';
import type { Pace } from './playback.js';
import { playerSettings } from './player-settings.js';

interface Player extends Partial<Pace> {
  label?: string;
  settings?: boolean;
  playing: boolean;
  previous(): void;
  next(): void;
}

/** Room for the longest of a few values keeps the slider still while the text changes. */
function valueWidth({ field, track }: Playable): string {
  const { last } = track;
  const stops = last < 0 ? [] : [0, 1, last - 1, last].map((stop) => clamp(stop, 0, last));
  return `min(${Math.max(0, ...stops.map((stop) => formatValue(field, track.valueAt(stop)).length))}ch, 50%)`;
}

export function playerView(
  player: Player,
  state: Playable & Pace,
  move: (value: unknown) => void,
): TemplateResult {
  const { field, track } = state;
  const { playing } = player;
  const label = player.label ?? field.label;
  const button = (name: string, picture: TemplateResult, act: () => void, part = 'button'): TemplateResult =>
    html`<button
      type="button"
      class="icon"
      part=${part}
      aria-label=${name}
      title=${name}
      ?disabled=${field.constant || track.last < 0}
      @click=${act}
    >
      ${picture}
    </button>`;
  const toggle = (): unknown => (player.playing = !player.playing);
  return html`<div class="player" role="group" aria-label="${label}, player">
    <div class="buttons">
      ${button('Previous', icon('back'), () => player.previous())}
      ${button(playing ? 'Pause' : 'Play', icon(playing ? 'pause' : 'play'), toggle, 'button play')}
      ${button('Next', icon('forward'), () => player.next())}
    </div>
    <span class="label" part="label" title=${field.docs ?? nothing}>${label}</span>
    <div class="position">
      ${slider(field, track, [{ value: field.value, label, move }])}
      <output
        part="value"
        aria-live=${playing ? 'off' : 'polite'}
        .style=${`min-width: ${valueWidth(state)}`}
        .textContent=${formatValue(field, field.value)}
      ></output>
    </div>
    ${player.settings ? playerSettings(state, (change) => Object.assign(player, change)) : nothing}
  </div>`;
}

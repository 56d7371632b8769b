import { html, nothing, type TemplateResult } from 'lit';
import type { Progress } from '../../core/task.js';
import type { PixelfoldError } from '../../core/errors.js';

const PHASES = {
  download: 'Downloading',
  decode: 'Reading',
  compute: 'Drawing',
  layout: 'Laying out',
  bundle: 'Bundling',
  scales: 'Measuring',
  tiles: 'Tiling',
};

/** Progress moves `aside` once there is a picture to see. */
export function status(
  errors: PixelfoldError[],
  progress: Progress | undefined,
  aside: boolean,
  cancel?: () => void,
): TemplateResult | typeof nothing {
  if (errors.length > 0) {
    return html`<div class="status error" part="error" role="alert">
      ${errors.map(({ message }) => html`<p>${message}</p>`)}
    </div>`;
  }
  if (!progress) return nothing;
  const { phase, loaded, total } = progress;
  let amount = '';
  if (total) amount = `${Math.floor((100 * loaded) / total)}%`;
  else if (loaded) amount = `${(loaded / 1e6).toFixed(1)} MB`;
  return html`<div class=${aside ? 'status aside' : 'status'} part="progress">
    <label>${PHASES[phase]} ${amount} <progress value=${total ? loaded / total : nothing}></progress></label>
    ${cancel ? html`<button part="cancel" @click=${cancel}>Stop</button>` : nothing}
  </div>`;
}

import type { PixelfoldError } from '../../core/errors.js';
import type { Progress } from '../../core/task.js';
import type { LinkedView } from '../contracts.js';
import { send } from '../events.js';

/** Tells the page of a view's progress and errors, each once, and tells its link and its controls that it has changed. */
export class StatusEvents {
  readonly #view: LinkedView;
  #sent: { error?: PixelfoldError; progress?: Progress } = {};

  constructor(view: LinkedView) {
    this.#view = view;
  }

  send(): void {
    const view = this.#view;
    const { error, progress } = view;
    const before = this.#sent;
    this.#sent = { error, progress };
    view.dispatchEvent(new Event('pf-internal-change'));
    view.link?.viewChanged?.();
    if (progress && progress !== before.progress) send(view, 'pf-progress', progress);
    if (error && error.message !== before.error?.message) send(view, 'pf-error', { error });
  }
}

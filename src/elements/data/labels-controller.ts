import type { ReactiveElement } from 'lit';
import type { PixelfoldError } from '../../core/errors.js';
import type { TimeZone } from '../../core/options/time-zone.js';
import { Latest } from '../shared/latest.js';
import { Labels, loadTimeFormats } from './labels.js';

/** Keeps an element's labels up to date, and updates it again once the code for their time formats has loaded. */
export class LabelsController {
  labels: Labels;
  readonly #host: ReactiveElement;
  readonly #code: Latest<void>;

  constructor(host: ReactiveElement) {
    this.#host = host;
    this.labels = new Labels(host);
    this.#code = new Latest(() => host.requestUpdate());
  }

  /** Until it resolves, times are written in the default format. */
  get pending(): Promise<void> | undefined {
    return this.#code.pending;
  }

  get error(): PixelfoldError | undefined {
    return this.#code.error;
  }

  update(input: unknown, zone?: TimeZone): Labels {
    this.labels = new Labels(this.#host, input, zone);
    if (this.labels.lacksTimeFormats) this.#code.request('time formats', loadTimeFormats);
    else this.#code.clear();
    return this.labels;
  }
}

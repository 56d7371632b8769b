// The entry points of saving, for plots, links and apps. The code that does the work is loaded when first needed.
import type { ReactiveController, ReactiveElement } from 'lit';
import { loadPart } from '../../core/on-demand.js';
import { wrapError } from '../../core/errors.js';
import { send } from '../events.js';
import type { ExportFormat, ExportOptions, PlotFormat } from './formats.js';
import type { Stateful } from '../contracts.js';

export type { ExportFormat, ExportOptions };

const exporting = (): Promise<typeof import('./export.js')> => loadPart(() => import('./export.js'));

export async function exported(
  element: HTMLElement,
  format: ExportFormat,
  options?: ExportOptions,
): Promise<File> {
  return (await exporting()).exportElement(element, format, options);
}

/** A zip with a file for each plot and format. */
export async function exportPlots(
  plots: Iterable<HTMLElement>,
  formats: PlotFormat | readonly PlotFormat[],
  options?: ExportOptions,
): Promise<File> {
  return (await exporting()).exportTogether(plots, formats, options);
}

export function offerDownload(file: Blob, name: string): void {
  const href = URL.createObjectURL(file);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Keeps an element's state in the page's address while it has `urlState`. */
export class UrlState implements ReactiveController {
  /** Set until the address has been read. */
  pending?: Promise<void>;
  readonly #host: ReactiveElement & { urlState?: string };
  readonly #subject: () => Stateful | HTMLElement | undefined;
  #current?: { key: string; subject: object; stop: AbortController };

  constructor(host: ReactiveElement, subject: () => Stateful | HTMLElement | undefined = () => host) {
    this.#subject = subject;
    this.#host = host;
    host.addController(this);
  }

  hostConnected(): void {
    this.#host.requestUpdate();
  }

  hostDisconnected(): void {
    this.#current?.stop.abort();
    this.#current = undefined;
  }

  hostUpdated(): void {
    const host = this.#host;
    const subject = this.#subject();
    const key = typeof host.urlState === 'string' && host.isConnected ? host.urlState || 'view' : undefined;
    if (key === this.#current?.key && (!key || subject === this.#current?.subject)) return;
    this.hostDisconnected();
    if (!key || !subject) return;
    const stop = new AbortController();
    this.#current = { key, subject, stop };
    const report = (error: unknown): void =>
      send(host, 'pf-error', { error: wrapError(error, 'invalid-option', 'url-state') });
    this.pending = loadPart(() => import('./url-state.js'))
      .then(({ keepInAddress }) => keepInAddress(host, subject, key, report, stop.signal))
      .catch(report)
      .then(() => (this.pending = undefined));
  }
}

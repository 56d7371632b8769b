import { css, html, LitElement, nothing, type PropertyDeclarations } from 'lit';
import type { AppDocument, ViewState } from '../../io/app/document.js';
import type { Rows } from '../../core/table/live/live-table.js';
import { loadPart } from '../../core/on-demand.js';
import type { FileSource } from '../../io/source.js';
import type { Progress } from '../../core/task.js';
import { idOf, isRecord, mapValues } from '../../core/util.js';
import { wrapError, type PixelfoldError } from '../../core/errors.js';
import type { AnyParam, Group } from '../../params/types.js';
import { OptionPath } from '../../core/options/schema.js';
import type { Input } from '../../core/values.js';
import { send } from '../events.js';
import type { LinkElement } from '../link/link.js';
import { exported, UrlState, type ExportFormat, type ExportOptions } from '../save/index.js';
import { applyState, stateOf } from '../save/view-state.js';
import { status } from '../shared/status.js';
import { theme } from '../shared/theme.js';
import { Assembly } from './assembly.js';
import type { SourceLoader } from './flows.js';
import { lookUp } from './options.js';
import { supportMarkup } from '../shared/markup.js';

/** What tells two documents apart. Rows are compared by identity, and never read. */
function keyOf(document: unknown): unknown {
  try {
    if (!isRecord(document) || !isRecord(document.sources)) return JSON.stringify(document);
    const sources = mapValues(document.sources, (own) =>
      isRecord(own) && own.data instanceof Object ? { ...own, data: idOf(own.data) } : own,
    );
    return JSON.stringify({ ...document, sources });
  } catch {
    return document;
  }
}

/** `<pf-app>`: the sources, pipelines, parameters and views that a document declares. */
export class AppElement extends LitElement {
  static {
    supportMarkup(this);
  }

  static override properties: PropertyDeclarations = {
    src: {},
    document: { attribute: false },
    urlState: { attribute: 'url-state' },
  };
  static override styles = [
    theme,
    css`
      .whole {
        position: relative;
        min-height: 80px;
      }
      h2 {
        margin: 0 0 12px;
        font-size: 1.5em;
      }
      .row {
        display: flex;
        flex-wrap: wrap;
        gap: var(--pf-gap, 16px);
      }
      .row + .row {
        margin-top: var(--pf-gap, 16px);
      }
      .row > * {
        flex: 1 1 0;
        min-width: min(var(--pf-view-width, 260px), 100%);
      }
    `,
  ];

  /** A document as JSON or YAML, or a .pixelfold archive: a URL, or as a property also a File, a Blob or bytes. */
  declare src?: FileSource;
  /** The document itself. Of `src` and `document`, the one set last counts. */
  declare document?: AppDocument;
  /** Keeps the zoom, the selection and the parameters in the page's address, under this key or else `view`. */
  declare urlState?: string;

  /** @internal */
  assembly?: Assembly;
  /** Of the archive that it has opened, if any. @internal */
  metadata?: Record<string, unknown>;

  readonly #address = new UrlState(this, () => this.assembly);
  #loading?: { done: Promise<void>; controller: AbortController };
  #progress?: Progress;
  #error?: PixelfoldError;
  /** Calls that were made before the document had come, to be applied once it is built. */
  #deferred: (() => void)[] = [];
  #setLast?: 'src' | 'document';
  /** The `src`, or the document's key, that it last began with. */
  #opened?: unknown;
  #mustOpen = false;

  /** Why its document cannot be used, if it cannot. */
  get error(): PixelfoldError | undefined {
    return this.#error;
  }

  /** The document's parameters, as a group. */
  get params(): Group<Record<string, AnyParam>> | undefined {
    return this.assembly?.params;
  }

  /** The element of each view, by its name. */
  get views(): Record<string, HTMLElement> {
    return Object.fromEntries(this.assembly?.views ?? []);
  }

  /** The link around all views, which has their selection. */
  get link(): LinkElement | undefined {
    return this.assembly?.link;
  }

  /** The zoom, the selection and the parameters, as JSON. */
  get state(): ViewState {
    return this.assembly ? stateOf(this.assembly) : {};
  }

  set state(given: ViewState) {
    this.#whenBuilt((assembly) =>
      applyState(assembly, given, new OptionPath('invalid-option', 'pf-app', 'state')),
    );
  }

  /** Resolves when all views are drawn, and rejects with the error that prevents that. */
  get rendered(): Promise<void> {
    return this.#settle();
  }

  /** Gives a source an input or a file, in place of what it had. */
  setData(source: string, data: Input | FileSource | undefined): void {
    this.#withSource(source, 'setData', (loader) => loader.replace(data));
  }

  appendRows(source: string, rows: Rows): void {
    this.#withSource(source, 'appendRows', (loader) => loader.append(rows));
  }

  /** The whole app as `html` or `pixelfold`, or a zip with each plot as `png`, `svg` or `arrow`. */
  export(format: ExportFormat, options?: ExportOptions): Promise<File> {
    return exported(this, format, options);
  }

  override requestUpdate(...args: Parameters<LitElement['requestUpdate']>): void {
    const [name] = args;
    if (name !== 'src' && name !== 'document') return super.requestUpdate(...args);
    // Setting one to the value that it had counts too, if the other was set in between.
    this.#setLast = name;
    this.#mustOpen = true;
    super.requestUpdate();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An app that is only being moved is back by then. Its loaders open again when a view asks.
    queueMicrotask(() => this.isConnected || this.assembly?.flows.release());
  }

  protected override willUpdate(): void {
    if (!this.#mustOpen) return;
    this.#mustOpen = false;
    const src = this.document && this.#setLast === 'document' ? undefined : this.src;
    const wanted = src || keyOf(this.document ?? undefined);
    // Frameworks hand over a new document on every render, and an equal one must not start the app anew.
    if (wanted === this.#opened) return;
    this.#opened = wanted;
    this.#loading?.controller.abort();
    this.#loading = this.#progress = undefined;
    if (src) this.#load(src);
    else this.#build(this.document ?? undefined);
  }

  protected override render(): unknown {
    const title = this.assembly?.document.title;
    return html`<div class="whole">
      ${title ? html`<h2 part="title">${title}</h2>` : nothing} ${this.assembly?.link}
      ${status(this.#error ? [this.#error] : [], this.#progress, this.assembly !== undefined)}
    </div>`;
  }

  #load(source: FileSource): void {
    const controller = new AbortController();
    const { signal } = controller;
    const onProgress = (progress: Progress): void => {
      if (signal.aborted) return;
      this.#progress = progress;
      this.requestUpdate();
    };
    const finish = (work: () => void): void => {
      if (signal.aborted) return;
      this.#loading = this.#progress = undefined;
      work();
      this.requestUpdate();
    };
    const done = loadPart(() => import('../../io/app/load-document.js'))
      .then(({ loadDocument }) => loadDocument(source, { signal, onProgress }))
      .then(
        ({ document, metadata }) => finish(() => this.#build(document, metadata)),
        (fault) => finish(() => this.#fail(fault)),
      );
    this.#loading = { done, controller };
  }

  /** A document that is wrong leaves the old one and its data as they are. */
  #build(document: unknown, metadata?: Record<string, unknown>): void {
    this.#error = undefined;
    try {
      const assembly = document === undefined ? undefined : new Assembly(document);
      this.assembly?.flows.close();
      this.assembly = assembly;
      this.metadata = metadata;
    } catch (fault) {
      return this.#fail(fault);
    }
    for (const apply of this.assembly ? this.#deferred.splice(0) : []) {
      try {
        apply();
      } catch (fault) {
        this.#fail(fault);
      }
    }
  }

  #fail(fault: unknown): void {
    this.#error = wrapError(fault, 'invalid-option', this.localName);
    send(this, 'pf-error', { error: this.#error });
  }

  #whenBuilt(work: (assembly: Assembly) => void): void {
    const apply = (): void => work(this.assembly as Assembly);
    if (this.isUpdatePending && this.hasUpdated) this.performUpdate();
    if (this.assembly && !this.#loading) apply();
    else this.#deferred.push(apply);
  }

  #withSource(name: string, method: string, work: (loader: SourceLoader) => void): void {
    this.#whenBuilt(({ flows }) =>
      work(
        lookUp(flows.sources, name, 'source', new OptionPath('invalid-option', method, 'its first argument')),
      ),
    );
  }

  async #settle(): Promise<void> {
    do await Promise.all([this.updateComplete, this.#loading?.done, this.#address.pending]);
    while (this.#loading || this.isUpdatePending || this.#address.pending);
    if (this.#error) throw this.#error;
    await this.link?.rendered;
  }
}

import type { Table as ArrowTable } from 'apache-arrow';
import { ReactiveElement, type PropertyDeclarations } from 'lit';
import type { Rows } from '../../core/table/live/live-table.js';
import { checkFileOptions, type FileOptions } from '../../io/file-options.js';
import type { FileSource } from '../../io/source.js';
import { current, type Live } from '../../params/live.js';
import { fileAttributes } from '../../io/file-attributes.js';
import { integer } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import type { Input } from '../../core/values.js';
import type { LinkElement } from '../link/link.js';
import { SignalWatcher, type LiveOptions } from '../shared/live-options.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';
import { ancestorsOf } from '../shared/tree.js';
import { columnChanges } from './column.js';
import { DataLoader, type DataRequest } from './data-loader.js';
import { recoveries } from './shared.js';

const windowSize = integer(1);

export const linkAround = (element: Element): LinkElement | undefined =>
  [...ancestorsOf(element)].find((ancestor): ancestor is LinkElement => 'isLink' in ancestor);

/** An element that has rows: its own, or those of the link around it. */
export class DataElement extends ReactiveElement {
  static override properties: PropertyDeclarations = {
    src: {},
    data: { attribute: false },
    ...propertiesOf({ window: windowSize, ...fileAttributes }),
  };

  /** A file to load: a URL, or as a property also a File, a Blob or bytes. By default, the link's. */
  declare src?: Live<FileSource>;
  /** The input itself. Of `src` and `data`, the one set last counts. */
  declare data?: Live<Input>;
  /** How many of the latest rows are kept. */
  declare window?: Live<number>;

  /** @internal */
  link?: LinkElement;
  /**
   * What has the rows that this one shows, if it is a copy of an element or a view in an app.
   * @internal
   */
  original?: { readonly loader: DataLoader };

  readonly #loader = new DataLoader(() => this.#request());
  #appended = false;
  #dataIsNewer = false;

  constructor() {
    super();
    new SignalWatcher(
      this,
      () => [columnChanges.value, recoveries.value],
      () => this.active,
    );
  }

  /** Adds rows, and uploads only those. Rows that come while `src` is loading follow the file's. */
  appendRows(rows: Rows): void {
    if (this.loader === this.#loader) this.#appended = true;
    this.loader.append(rows);
  }

  /**
   * For an element that adds to its rows, or selects more than the link does.
   * @internal
   */
  ownSelectedRows?(): Promise<ArrowTable>;

  /** @internal */
  get loader(): DataLoader {
    const hasOwn = this.src || this.data || this.#appended;
    return this.original?.loader ?? (hasOwn || !this.link?.hasRows ? this.#loader : this.link.loader);
  }

  /** @internal */
  get hasRows(): boolean {
    return Boolean(this.src || this.data || this.#appended || this.original || this.link?.hasRows);
  }

  /** @internal */
  protected get active(): boolean {
    return true;
  }

  override connectedCallback(): void {
    this.link = linkAround(this);
    super.connectedCallback();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back by the time it updates, and keeps its data.
    this.requestUpdate();
  }

  override requestUpdate(...args: Parameters<ReactiveElement['requestUpdate']>): void {
    if (args[0] === 'src' || args[0] === 'data') this.#dataIsNewer = args[0] === 'data';
    super.requestUpdate(...args);
  }

  protected override willUpdate(): void {
    if (!this.isConnected || this.loader !== this.#loader) this.#loader.close();
    this.#loader.notify();
  }

  #request(): DataRequest {
    const [src, data, size] = [this.src, this.data, this.window].map((value) => current(value) ?? undefined);
    const path = new OptionPath('invalid-option', this.localName, 'window');
    const window = size === undefined ? size : windowSize.check(size, path);
    return src && !(data && this.#dataIsNewer)
      ? {
          src: src as FileSource,
          window,
          file: checkFileOptions(optionsFrom(this, fileAttributes), this.localName),
        }
      : { data, window };
  }
}

export interface DataElement extends LiveOptions<FileOptions> {}

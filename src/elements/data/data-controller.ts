import type { PropertyDeclarations, ReactiveController, ReactiveElement } from 'lit';
import type { PixelfoldError } from '../../core/errors.js';
import { OptionPath } from '../../core/options/schema.js';
import { integer } from '../../core/options/types.js';
import type { Rows } from '../../core/table/live/live-table.js';
import type { Progress } from '../../core/task.js';
import { stringsIn } from '../../core/util.js';
import type { Input } from '../../core/values.js';
import { fileAttributes } from '../../io/file-attributes.js';
import { checkFileOptions, type FileOptions } from '../../io/file-options.js';
import type { GridFile } from '../../io/grid/grid-file.js';
import type { FileSource } from '../../io/source.js';
import { current, type Live } from '../../params/live.js';
import type { Link } from '../contracts.js';
import { SignalWatcher, type LiveOptions } from '../shared/live-options.js';
import { located } from '../shared/located.js';
import { optionOf, optionsFrom, propertiesOf } from '../shared/properties.js';
import { ancestorsOf } from '../shared/tree.js';
import { columnChanges } from './column.js';
import { DataLoader, type Consumer, type DataRequest } from './data-loader.js';
import { recoveries } from './engine.js';

const windowSize = integer(1);

export const dataProperties: PropertyDeclarations = {
  src: {},
  data: { attribute: false },
  ...propertiesOf({ window: windowSize, ...fileAttributes }),
};

export interface DataOptions extends LiveOptions<FileOptions> {
  /** A file to load: a URL, or as a property also a File, a Blob, bytes or what `openGrid` gives. By default, the link's. */
  src?: Live<FileSource | GridFile>;
  /** The input itself. Of `src` and `data`, the one set last counts. */
  data?: Live<Input>;
  /** How many of the latest rows are kept. */
  window?: Live<number>;
}

export const linkAround = (element: Element): Link | undefined =>
  [...ancestorsOf(element)].find((ancestor): ancestor is Link => 'isLink' in ancestor);

/** The strings among an element's options. A file's columns of those names are decoded first. */
export function wantedBy(element: object, { fields: _, ...drawn }: Record<string, unknown>): string[] {
  try {
    // The columns of `fields` are only for hover, which can wait.
    const given = optionsFrom(element, drawn);
    const defaults = ['x', 'y'].filter((name) => name in drawn && !(name in given));
    const isGeometric = defaults.length === 2 && 'geometry' in drawn;
    return [...stringsIn(given), ...defaults, ...(isGeometric ? ['geometry'] : [])];
  } catch {
    // A derived value that throws is reported by the update that reads it.
    return [];
  }
}

type Host = ReactiveElement &
  Omit<DataOptions, 'select'> & { original?: { readonly dataLoader: DataLoader } };

export interface DataRole {
  /** The host itself while it shows rows, so that it updates whenever they change. */
  consumer(): Consumer | undefined;
  /** While this is false, the host follows no signals. */
  isActive(): boolean;
}

/** Finds an element's rows: those of its `src` or `data`, of the element that it copies, or of the link around it. */
export class DataController implements ReactiveController {
  link?: Link;
  readonly #host: Host;
  readonly #role: DataRole;
  readonly #own = new DataLoader(() => this.#request());
  #subscription?: { loader: DataLoader; consumer: Consumer };
  #hasAppended = false;
  #dataIsNewer = false;

  constructor(host: Host, role: DataRole) {
    this.#host = host;
    this.#role = role;
    host.addController(this);
    new SignalWatcher(host, () => [columnChanges.value, recoveries.value], role.isActive);
  }

  get loader(): DataLoader {
    if (this.#host.original) return this.#host.original.dataLoader;
    return !this.#hasOwnRows && this.link?.hasRows ? this.link.dataLoader : this.#own;
  }

  get hasRows(): boolean {
    return Boolean(this.#hasOwnRows || this.#host.original || this.link?.hasRows);
  }

  /** Starts loading if need be, and gives the input as far as it has come. */
  read(): unknown {
    this.loader.open();
    return this.loader.value;
  }

  /** The error to show: the data's, or else the host's own. There is none while the options may be meant for data still to come. */
  errorOr(own: PixelfoldError | undefined): PixelfoldError | undefined {
    const loader = this.#shown;
    if (loader?.loading) return undefined;
    return (loader && located(loader, loader.error)) ?? located(this.#host, own);
  }

  get loading(): Promise<void> | undefined {
    return this.#shown?.loading;
  }

  get progress(): Progress | undefined {
    return this.#shown?.progress;
  }

  append(rows: Rows): void {
    if (this.loader === this.#own) this.#hasAppended = true;
    this.loader.append(rows);
  }

  /** The host calls it whenever `src` or `data` is set, since the one set last counts. */
  noteSet(name: 'src' | 'data'): void {
    this.#dataIsNewer = name === 'data';
  }

  hostConnected(): void {
    this.link = linkAround(this.#host);
  }

  hostDisconnected(): void {
    // An element that is only being moved is back by the time it updates, and keeps its data.
    this.#host.requestUpdate();
  }

  hostUpdate(): void {
    const { loader } = this;
    const { isConnected } = this.#host;
    if (!isConnected || loader !== this.#own) this.#own.close();
    this.#own.notify();

    this.#subscription?.loader.consumers.delete(this.#subscription.consumer);
    const consumer = isConnected ? this.#role.consumer() : undefined;
    if (consumer) loader.consumers.add(consumer);
    this.#subscription = consumer && { loader, consumer };
  }

  /** The loader, if the host shows its rows. */
  get #shown(): DataLoader | undefined {
    return this.#role.consumer() && this.loader;
  }

  get #hasOwnRows(): boolean {
    return Boolean(this.#host.src || this.#host.data || this.#hasAppended);
  }

  #request(): DataRequest {
    const host = this.#host;
    const src = current(host.src) as FileSource | null | undefined;
    const data = current(host.data) ?? undefined;
    const size = optionOf(host, 'window') ?? undefined;
    const path = new OptionPath('invalid-option', host.localName, 'window');
    const window = size === undefined ? undefined : windowSize.check(size, path);
    if (!src || (data && this.#dataIsNewer)) return { data, window };
    return { src, window, file: checkFileOptions(optionsFrom(host, fileAttributes), host.localName) };
  }
}

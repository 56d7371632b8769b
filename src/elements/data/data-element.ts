import { ReactiveElement, type PropertyDeclarations } from 'lit';
import type { Rows } from '../../core/table/live/live-table.js';
import type { DataOwner, Link } from '../contracts.js';
import { DataController, dataProperties, type DataOptions } from './data-controller.js';
import type { Consumer, DataLoader } from './data-loader.js';
import { supportMarkup } from '../shared/markup.js';

// A link has a method of that name.
const { select: _, ...ownProperties } = dataProperties;

/** The base of the elements that have rows and are no layers: links, tables and matrices. */
export class DataElement extends ReactiveElement {
  static {
    supportMarkup(this);
  }

  static override properties: PropertyDeclarations = ownProperties;

  /** @internal */
  original?: DataOwner['original'];
  /** @internal */
  protected readonly dataController = new DataController(this, {
    consumer: () => this.consumer,
    isActive: () => this.active,
  });

  /** Adds rows, and uploads only those. Rows that come while `src` is loading follow the file's. */
  appendRows(rows: Rows): void {
    this.dataController.append(rows);
  }

  /** @internal */
  get link(): Link | undefined {
    return this.dataController.link;
  }

  /** @internal */
  get dataLoader(): DataLoader {
    return this.dataController.loader;
  }

  /** @internal */
  get hasRows(): boolean {
    return this.dataController.hasRows;
  }

  /** @internal */
  protected get consumer(): Consumer | undefined {
    return undefined;
  }

  /** @internal */
  protected get active(): boolean {
    return true;
  }

  override requestUpdate(...args: Parameters<ReactiveElement['requestUpdate']>): void {
    if (args[0] === 'src' || args[0] === 'data') this.dataController.noteSet(args[0]);
    super.requestUpdate(...args);
  }
}

export interface DataElement extends Omit<DataOptions, 'select'> {}

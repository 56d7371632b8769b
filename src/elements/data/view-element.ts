import type { PropertyDeclarations } from 'lit';
import type { Table } from '../../core/table/table.js';
import type { Progress } from '../../core/task.js';
import { stringsIn } from '../../core/util.js';
import { wrapError, type PixelfoldError } from '../../core/errors.js';
import { currentValue, type Live } from '../../params/live.js';
import { rowsIn } from '../../core/input.js';
import { checkOptions, OptionPath, type Checked, type Schema } from '../../core/options/schema.js';
import { selection, type CheckedSelection, type Selection } from '../../core/selection.js';
import { send } from '../events.js';
import { stepsOptions } from '../layers/layer-options.js';
import { appliesTo } from './conditions.js';
import type { LinkElement } from '../link/link.js';
import { located } from '../shared/located.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';
import { SourceWait } from '../shared/staleness.js';
import { DataElement } from './data-element.js';
import type { DataLoader } from './data-loader.js';
import { Labels } from './labels.js';

/** An element that shows rows, and follows the selection of the link around it. */
export abstract class ViewElement extends DataElement {
  static override properties: PropertyDeclarations = propertiesOf({ filter: selection });

  /** A selection of the only rows that it shows. */
  declare filter?: Live<Selection>;

  /**
   * The declarations of its options.
   * @internal
   */
  abstract readonly schema: Schema;
  /**
   * The rows that it shows, once they have come.
   * @internal
   */
  table?: Table;
  /** @internal */
  labels = new Labels(this);
  /**
   * A further filter, for one of several small multiples.
   * @internal
   */
  facet?: CheckedSelection;

  readonly #sourceWait = new SourceWait(this);
  #optionsError?: PixelfoldError;
  #reported: { error?: PixelfoldError; progress?: Progress } = {};
  #joined: { loader?: DataLoader; link?: LinkElement } = {};

  /** Why it is not drawn, if it is not. */
  get error(): PixelfoldError | undefined {
    // Options that are meant for data still on its way cannot be judged by the old data, or by a part of the new.
    const { loading, error } = this.usesRows ? this.loader : ({} as Partial<DataLoader>);
    return loading
      ? undefined
      : (located(this.loader, error) ?? located(this, this.#optionsError ?? this.failure));
  }

  /** @internal */
  get progress(): Progress | undefined {
    return this.usesRows ? this.loader.progress : undefined;
  }

  /**
   * What it is still waiting for, if anything.
   * @internal
   */
  get pending(): Promise<unknown> | undefined {
    if (this.isUpdatePending) return this.updateComplete;
    return (this.usesRows ? this.loader.loading : undefined) ?? this.#sourceWait.pending ?? this.working;
  }

  /** @internal */
  get wanted(): string[] {
    try {
      // Hover can wait for its columns.
      const { fields: _, ...drawn } = this.schema;
      return stringsIn(optionsFrom(this, { ...drawn, ...stepsOptions }));
    } catch {
      return [];
    }
  }

  /**
   * Readies all that a selection would need, so that a brush has nothing to upload or compile.
   * @internal
   */
  async prepareFor(_selections: CheckedSelection[]): Promise<void> {}

  /** @internal */
  get usesRows(): boolean {
    return true;
  }

  /**
   * What went wrong in drawing.
   * @internal
   */
  protected abstract readonly failure: PixelfoldError | undefined;
  /** @internal */
  protected abstract readonly working: Promise<unknown> | undefined;

  /**
   * Checks the options against the input, which is undefined while there is none. It may throw.
   * @internal
   */
  protected abstract plan(input: unknown): void;

  /**
   * Shows nothing, and lets go of all that it holds.
   * @internal
   */
  protected abstract clear(): void;

  /** @internal */
  protected checked<S extends Schema>(schema: S): Checked<S> {
    return checkOptions(schema, optionsFrom(this, schema), new OptionPath('invalid-option', this.localName));
  }

  /**
   * The selections that decide which rows it has at all, whatever the link selects.
   * @internal
   */
  get filters(): CheckedSelection[] {
    const given = currentValue(this.filter);
    const own = given
      ? [selection.check(given, new OptionPath('invalid-option', this.localName, 'filter'))]
      : [];
    // A layer that lacks the column, such as a map, is the same in every copy.
    const { facet, table } = this;
    return facet && table && appliesTo({ selection: facet }, table, () => true) ? [...own, facet] : own;
  }

  /** @internal */
  protected needTable(): Table {
    if (this.table) return this.table;
    return new OptionPath('invalid-input', this.localName).fail('needs a table.');
  }

  protected override willUpdate(): void {
    super.willUpdate();
    this.#join();
    if (this.isConnected && !this.active) return this.report();
    this.#optionsError = undefined;
    try {
      if (this.isConnected && this.usesRows) this.loader.open();
      const input = this.isConnected && this.usesRows ? this.loader.value : undefined;
      this.table = rowsIn(input);
      this.labels = new Labels(this, input, this.zone()).prepare();
      if (this.isConnected) this.plan(input);
      else this.clear();
    } catch (error) {
      if (!this.#sourceWait.catches(error))
        this.#optionsError = wrapError(error, 'invalid-option', this.localName);
      this.clear();
    }
    this.report();
  }

  /** @internal */
  protected abstract zone(): Labels['zone'] | undefined;

  /** @internal */
  protected report(): void {
    const { error, progress } = this;
    const before = this.#reported;
    this.#reported = { error, progress };
    this.dispatchEvent(new Event('pf-internal-change'));
    this.link?.viewChanged();
    if (progress && progress !== before.progress) send(this, 'pf-progress', progress);
    if (error && error.message !== before.error?.message) send(this, 'pf-error', { error });
  }

  #join(): void {
    this.#joined.loader?.consumers.delete(this);
    if (!this.isConnected || this.#joined.link !== this.link) this.#joined.link?.views.delete(this);
    this.#joined = this.isConnected && this.usesRows ? { loader: this.loader, link: this.link } : {};
    this.#joined.loader?.consumers.add(this);
    this.#joined.link?.views.add(this);
  }
}

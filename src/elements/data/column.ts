import { signal } from '@preact/signals-core';
import { format } from 'd3-format';
import { css, ReactiveElement } from 'lit';
import type { PixelfoldError } from '../../core/errors.js';
import type { Live } from '../../params/live.js';
import { column, range, text, type Bound } from '../../core/options/types.js';
import {
  checkOptions,
  optional,
  OptionPath,
  required,
  type Checked,
  type OptionType,
} from '../../core/options/schema.js';
import { SignalWatcher } from '../shared/live-options.js';
import { reported } from '../shared/located.js';
import { optionsFrom, propertiesOf } from '../shared/properties.js';
import { ancestorsOf } from '../shared/tree.js';
import { supportMarkup } from '../shared/markup.js';

/** `%` ends a number's format, and begins each field of a time's. */
export const isTimeFormat = (specifier: string): boolean => /%[-_0]?[a-z]/i.test(specifier);

const specifier: OptionType<string> = {
  ...text,
  check(value, path) {
    const given = text.check(value, path);
    try {
      if (!isTimeFormat(given)) format(given);
      return given;
    } catch {
      return path.expected('a number format such as ",.1f", or a time format such as "%Y-%m-%d"', value);
    }
  },
};

export const infoSchema = {
  label: optional(text),
  unit: optional(text),
  /** Where an axis, a colour scale or a size scale of this column starts from. */
  range: optional(range),
  format: optional(specifier),
};
export type ColumnInfo = Partial<Checked<typeof infoSchema>>;

const schema = { name: required(column), ...infoSchema };
const connected = new Set<ColumnElement>();
/** Changes whenever any column's description does. */
export const columnChanges = signal(0);

/** `<pf-column>`: describes a column to everything inside this element's parent. */
export class ColumnElement extends ReactiveElement {
  static {
    supportMarkup(this);
  }

  static override properties = propertiesOf(schema);
  static override styles = css`
    :host {
      display: none;
    }
  `;

  /** The column. */
  declare name?: string;
  /** For axes, colour bars, tooltips and tables. */
  declare label?: Live<string>;
  declare unit?: Live<string>;
  /** Where its axis starts, and what its colours and marker sizes span. */
  declare range?: Live<readonly Bound[]>;
  /**
   * A [d3-format](https://d3js.org/d3-format) such as `,.1f`, or a
   * [d3-time-format](https://d3js.org/d3-time-format) such as `%-d %b`.
   */
  declare format?: Live<string>;

  /** @internal */
  info?: ColumnInfo;
  /** @internal */
  error?: PixelfoldError;

  constructor() {
    super();
    new SignalWatcher(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.requestUpdate();
  }

  protected override willUpdate(): void {
    const before = this.error;
    this.info = this.error = undefined;
    connected[this.isConnected ? 'add' : 'delete'](this);
    try {
      this.info = checkOptions(
        schema,
        optionsFrom(this, schema),
        new OptionPath('invalid-option', this.localName),
      );
    } catch (error) {
      this.error = reported(this, error, before);
    }
    columnChanges.value = columnChanges.peek() + 1;
  }
}

/** The descriptions that apply to an element, the farthest first. */
export function columnsAround(element: Element): ColumnElement[] {
  if (connected.size === 0) return [];
  const scopes = [element, ...ancestorsOf(element)].reverse();
  return scopes.flatMap((scope) => [...connected].filter(({ parentElement }) => parentElement === scope));
}

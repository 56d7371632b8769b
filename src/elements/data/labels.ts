import { format } from 'd3-format';
import type { Category } from '../../core/table/categories.js';
import { loadPart } from '../../core/on-demand.js';
import { isArrowTable } from '../../core/table/table.js';
import { remember } from '../../core/util.js';
import { rowsIn } from '../../core/input.js';
import { ascending, type Range } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import { keepsUnit } from '../../steps/reductions/properties.js';
import { describeReduction } from '../../steps/reductions/text.js';
import { measuredColumn, type Reduction } from '../../steps/reductions/reductions.js';
import { formatCell, formatNumber } from '../shared/format.js';
import { UTC, type TimeZone } from '../../core/options/time-zone.js';
import { columnsAround, infoSchema, isTimeFormat, type ColumnInfo } from './column.js';

let timeFormats: typeof import('d3-time-format') | undefined;

export async function loadTimeFormats(): Promise<void> {
  timeFormats = await loadPart(() => import('d3-time-format'));
}

/** How an element names columns and writes their values: by `<pf-column>`, or else by an Arrow field's metadata. */
export class Labels {
  readonly zone: TimeZone;
  readonly #element: Element;
  readonly #input: unknown;
  readonly #holdsTimes = new Map<string, boolean>();
  readonly #known = new Map<string, ColumnInfo>();

  constructor(element: Element, input?: unknown, zone = UTC) {
    this.#element = element;
    this.#input = input;
    this.zone = zone;
  }

  /** Whether a column has a time format, and `loadTimeFormats` has yet to load the code for those. */
  get lacksTimeFormats(): boolean {
    if (timeFormats) return false;
    const fields = isArrowTable(this.#input) ? this.#input.schema.fields : [];
    const formats = [
      ...columnsAround(this.#element).map(({ info }) => info?.format),
      ...fields.map(({ metadata }) => metadata?.get('format')),
    ];
    return formats.some((each) => each && isTimeFormat(each));
  }

  info(name = ''): ColumnInfo {
    return remember(this.#known, name, () => {
      const described = columnsAround(this.#element).filter((column) => column.name === name);
      return Object.assign(this.#metadata(name), ...described.map(({ info }) => info));
    });
  }

  /** A column's declared range, ascending. */
  span(name: string | undefined): Range | undefined {
    const { range } = this.info(name);
    return range && ascending(range);
  }

  title(name: string): string {
    const { label = name, unit } = this.info(name);
    return unit ? `${label} (${unit})` : label;
  }

  reduction(reduction: Reduction): string {
    if (reduction.type === 'by' && reduction.reduction) return this.reduction(reduction.reduction);
    const name = reduction.type !== 'by' && 'column' in reduction ? reduction.column : undefined;
    if (name === undefined) return describeReduction(reduction);
    return `${reduction.type} ${keepsUnit(reduction.type) ? this.title(name) : (this.info(name).label ?? name)}`;
  }

  /** Undefined unless the column has a format for this kind of value. */
  formatter(name: string | undefined, isTime: boolean): ((value: number) => string) | undefined {
    const specifier = this.info(name).format;
    if (specifier === undefined || isTimeFormat(specifier) !== isTime) return undefined;
    if (!isTime) return format(specifier);
    const write = timeFormats?.utcFormat(specifier);
    return write && ((time) => write(new Date(this.zone.toWall(time))));
  }

  cell(name: string, value: unknown): string {
    const isTime = value instanceof Date;
    const formatted = (isTime || typeof value === 'number') && this.formatter(name, isTime)?.(Number(value));
    return formatted || formatCell(isTime ? new Date(this.zone.toWall(Number(value))) : (value ?? null));
  }

  /** A category as a row would have it: the categories of a column of times are numbers, and become Dates. */
  inRow(name: string, label: Category | undefined): unknown {
    const isTime = (): boolean => {
      const table = rowsIn(this.#input);
      return table?.resolve(name) !== undefined && table.column(name, 'input').type === 'time';
    };
    return typeof label === 'number' && remember(this.#holdsTimes, name, isTime) ? new Date(label) : label;
  }

  category(name: string, label: Category): string {
    return label === null ? 'missing' : this.cell(name, this.inRow(name, label));
  }

  /** The name of a layer of a `by`. Bins go by their limits rather than by their numbers. */
  layer(category: Category, reduction: Reduction | undefined): string {
    if (category === null || category === 'null') return 'missing';
    if (reduction?.type !== 'by' || reduction.modulo) return String(category);
    if (!reduction.bins) {
      const value = this.inRow(reduction.column, Number(category));
      return value instanceof Date ? this.cell(reduction.column, value) : String(category);
    }
    const { lower, upper, count } = reduction.bins;
    const bin = Number(category);
    const edge = (index: number): string => formatNumber(lower + (index * (upper - lower)) / count, 4);
    if (count === 1) return 'all';
    if (bin === 0) return `below ${edge(1)}`;
    return bin === count - 1 ? `${edge(bin)} and above` : `${edge(bin)} to ${edge(bin + 1)}`;
  }

  aggregate(reduction: Reduction | undefined, value: number): string {
    const formatter = Number.isFinite(value) ? this.formatter(measuredColumn(reduction), false) : undefined;
    return (formatter ?? formatNumber)(value);
  }

  #metadata(name: string): ColumnInfo {
    const field = isArrowTable(this.#input) && this.#input.schema.fields.find((each) => each.name === name);
    const entries = Object.entries(infoSchema).flatMap(([key, kind]) => {
      const text = field ? field.metadata?.get(key) : undefined;
      try {
        return text ? [[key, kind.check(kind.fromText(text), new OptionPath('invalid-input', name))]] : [];
      } catch {
        // Other programs write these keys too, in forms of their own.
        return [];
      }
    });
    return Object.fromEntries(entries);
  }
}

import { format } from 'd3-format';
import { aboutOf } from '../../core/about.js';
import { ArrayColumn } from '../../core/table/array-column.js';
import type { Category } from '../../core/table/categories.js';
import { loadOnce, loadPart } from '../../core/on-demand.js';
import { isArrowTable, placeOfRow, type Row } from '../../core/table/table.js';
import { remember } from '../../core/util.js';
import { rowsIn } from '../../core/input.js';
import { ascending, type Range } from '../../core/options/types.js';
import { OptionPath } from '../../core/options/schema.js';
import { keepsUnit } from '../../steps/reductions/properties.js';
import { describeReduction } from '../../steps/reductions/text.js';
import { measuredColumn, type Reduction } from '../../steps/reductions/reductions.js';
import { formatNumber, isNested } from '../shared/format.js';
import { zoneFor } from '../../core/format/times.js';
import { formatTime, formatValue } from '../../core/format/values.js';
import type { Column, Meaning } from '../../core/table/column.js';
import type { TimeZone } from '../../core/options/time-zone.js';
import { columnsAround, infoSchema, isTimeFormat, type ColumnInfo } from './column.js';

let timeFormats: typeof import('d3-time-format') | undefined;

export async function loadTimeFormats(): Promise<void> {
  timeFormats = await loadPart(() => import('d3-time-format'));
}

const importCellFormats = (): Promise<typeof import('../../core/format/cells.js')> =>
  import('../../core/format/cells.js');
let cellFormats: Awaited<ReturnType<typeof importCellFormats>> | undefined;

/** Loads what a row needs to be shown in full. If that fails, it is still shown, by its plain values. */
export async function loadCellFormats(row: Row): Promise<void> {
  const columns = placeOfRow(row)?.table.opened() ?? [];
  if (columns.every((column) => column instanceof ArrayColumn) && !Object.values(row).some(isNested)) return;
  cellFormats ??= await loadOnce(importCellFormats).catch(() => undefined);
}

/** How an element names columns and writes their values: by `<pf-column>`, or else by an Arrow field's metadata. */
export class Labels {
  /** The zone that has been set, which outranks those of the columns. */
  readonly zone?: TimeZone;
  /** What the user calls the layer's aggregate. */
  aggLabel?: string;
  /** Set if the layer's aggregate goes by a column's name, as a density does. */
  aggColumn?: string;
  readonly #element: Element;
  readonly #input: unknown;
  readonly #columns = new Map<string, Column | null>();
  readonly #known = new Map<string, ColumnInfo>();

  constructor(element: Element, input?: unknown, zone?: TimeZone) {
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

  meaning(name: string | undefined): Meaning {
    return this.#column(name)?.meaning ?? {};
  }

  /** The zone that a column's times are shown in. */
  zoneOf(name: string | undefined, meaning = this.meaning(name)): TimeZone {
    return zoneFor(meaning, this.zone);
  }

  /** A column's declared range, ascending. */
  span(name: string | undefined): Range | undefined {
    const { range } = this.info(name);
    return range && ascending(range);
  }

  title(name: string): string {
    if (name === this.aggColumn && this.aggLabel !== undefined) return this.aggLabel;
    const { label = name, unit } = this.info(name);
    return unit ? `${label} (${unit})` : label;
  }

  reduction(reduction: Reduction): string {
    if (this.aggLabel !== undefined) return this.aggLabel;
    if (reduction.type === 'by' && reduction.reduction) return this.reduction(reduction.reduction);
    const name = reduction.type !== 'by' && 'column' in reduction ? reduction.column : undefined;
    if (name === undefined) return describeReduction(reduction);
    return `${reduction.type} ${keepsUnit(reduction.type) ? this.title(name) : (this.info(name).label ?? name)}`;
  }

  /** Undefined unless the column has a format for this kind of value. */
  formatter(
    name: string | undefined,
    isTime: boolean,
    meaning?: Meaning,
  ): ((value: number) => string) | undefined {
    const specifier = this.info(name).format;
    if (specifier === undefined || isTimeFormat(specifier) !== isTime) return undefined;
    if (!isTime) return format(specifier);
    const write = timeFormats?.utcFormat(specifier);
    return write && ((time) => write(new Date(this.zoneOf(name, meaning).toWall(time))));
  }

  cell(name: string, value: unknown, meaning = this.meaning(name)): string {
    return this.formatted(name, value, meaning) ?? formatValue(value, meaning, this.zone);
  }

  /** Undefined unless the column has a format for this value. */
  formatted(name: string, value: unknown, meaning?: Meaning): string | undefined {
    const isTime = value instanceof Date;
    return isTime || typeof value === 'number'
      ? this.formatter(name, isTime, meaning)?.(Number(value))
      : undefined;
  }

  /** A value of a row. After `loadCellFormats`, it has the digits that only its table holds. */
  field(row: Row, name: string): string {
    const table = placeOfRow(row)?.table;
    const meaning = table?.names.includes(name) ? table.column(name, 'row').meaning : undefined;
    if (!cellFormats || !(meaning || isNested(row[name]))) return this.cell(name, row[name], meaning);
    return this.formatted(name, row[name], meaning) ?? cellFormats.formatField(row, name, this.zone);
  }

  /** Whether hover shows a value of a row without being asked to. */
  showsField(row: Row, name: string): boolean {
    const table = placeOfRow(row)?.table;
    if (!isNested(row[name])) return true;
    return table !== undefined && cellFormats?.isShownByDefault(table, name) === true;
  }

  /** A category as a row would have it: the categories of a column of times are numbers, and become Dates. */
  inRow(name: string, label: Category | undefined): unknown {
    return typeof label === 'number' && this.#column(name)?.type === 'time' ? new Date(label) : label;
  }

  category(name: string, label: Category): string {
    if (label === null) return 'missing';
    const value = this.inRow(name, label);
    if (!(value instanceof Date)) return this.cell(name, value);
    return this.formatted(name, value) ?? formatTime(Number(label), this.meaning(name), this.zone);
  }

  /** The name of a layer of a `by`. Bins go by their limits rather than by their numbers. */
  layer(category: Category, reduction: Reduction | undefined): string {
    if (category === null || category === 'null') return 'missing';
    if (reduction?.type !== 'by' || reduction.modulo) return String(category);
    if (!reduction.bins) {
      return this.isTimed(reduction.column)
        ? this.category(reduction.column, Number(category))
        : String(category);
    }
    const { lower, upper, count } = reduction.bins;
    const bin = Number(category);
    const edge = (index: number): string => formatNumber(lower + (index * (upper - lower)) / count, 4);
    if (count === 1) return 'all';
    if (bin === 0) return `below ${edge(1)}`;
    return bin === count - 1 ? `${edge(bin)} and above` : `${edge(bin)} to ${edge(bin + 1)}`;
  }

  aggregate(reduction: Reduction | undefined, value: number): string {
    const name = measuredColumn(reduction);
    if (name === undefined || !Number.isFinite(value)) return formatNumber(value);
    if (this.isTimed(name)) return this.category(name, value);
    return (
      this.formatted(name, value) ?? (Number.isSafeInteger(value) ? formatValue(value) : formatNumber(value))
    );
  }

  /** Whether a column's numbers are milliseconds: of times, times of day or durations. */
  isTimed(name: string | undefined): boolean {
    return this.#column(name)?.type === 'time' || this.meaning(name).unit !== undefined;
  }

  #column(name: string | undefined): Column | undefined {
    if (name === undefined) return undefined;
    const open = (): Column | null => {
      const table = rowsIn(this.#input);
      return table?.resolve(name) === undefined ? null : table.column(name, 'input');
    };
    return remember(this.#columns, name, open) ?? undefined;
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
    return { ...aboutOf(this.#input)?.columns[name], ...Object.fromEntries(entries) };
  }
}

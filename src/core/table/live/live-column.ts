import { Encoder, withMissing, type Categories, type Category } from '../categories.js';
import { Column, plainValue, type ColumnType, type Meaning } from '../column.js';
import { noteDerived } from '../../derived.js';
import { Numbers, History, type Floats, type Lineage } from '../numbers.js';
import { floatsLike } from '../row-map.js';

const isNumeric = (type: ColumnType): boolean => type !== 'text' && type !== 'other';

/** The values of one column of a live table. Those that a snapshot has seen are never written again. */
export class ColumnStore {
  readonly type: ColumnType;
  readonly #history: History;
  readonly #meaning: Meaning;
  readonly #stableCategories: StableCategories;
  #values: Floats | unknown[];
  /** The row number of the first value, counted from the table's very first row. */
  #offset: number;
  #length = 0;

  /**
   * `seed` is the column that the table started from. A backend may hold its values already. `first` is the column of
   * the first batch, which says what the values mean.
   */
  constructor(type: ColumnType, offset: number, seed?: Column, first?: Column) {
    this.#meaning = first?.meaning ?? {};
    this.#stableCategories = new StableCategories(first?.ordered ? first.categories.labels : []);
    this.type = type;
    this.#offset = offset;
    this.#values = isNumeric(type) ? new Float32Array(0) : [];
    this.#history = new History(seed && isNumeric(type) ? seed.numbers : undefined);
  }

  /** Adds the last `count` values of a column, or as many missing ones. Rows before `oldest` may be dropped. */
  append(column: Column | undefined, count: number, oldest: number): void {
    const given =
      column && isNumeric(this.type) ? column.numbers.values.subarray(column.length - count) : undefined;
    this.#makeRoom(count, oldest, given instanceof Float64Array);
    const values = this.#values;
    if (Array.isArray(values)) {
      for (let i = count; i > 0; i--) {
        const value = column?.at(column.length - i) ?? null;
        values.push(value !== null && this.type === 'text' ? String(value) : value);
      }
    } else if (given) values.set(given, this.#length);
    else values.fill(NaN, this.#length, this.#length + count);
    this.#length += count;
  }

  #makeRoom(count: number, oldest: number, wide: boolean): void {
    const old = this.#values;
    const dropped = Math.min(Math.max(oldest - this.#offset, 0), this.#length);
    const kept = this.#length - dropped;
    if (Array.isArray(old)) {
      if (dropped <= kept && kept > 0) return;
      this.#values = old.slice(dropped);
    } else {
      const widens = wide && old instanceof Float32Array;
      if (this.#length + count <= old.length && kept > 0 && !widens) return;
      const capacity = Math.ceil(1.5 * (kept + count));
      this.#values = widens ? new Float64Array(capacity) : floatsLike(old, capacity);
      this.#values.set(old.subarray(dropped, this.#length));
    }
    this.#offset = kept > 0 ? this.#offset + dropped : Math.max(oldest, this.#offset + dropped);
    this.#length = kept;
  }

  snapshot(start: number, length: number): Column {
    const lineage = { history: this.#history, start };
    const column = new LiveColumn(
      this.type,
      this.#values,
      start - this.#offset,
      length,
      lineage,
      this.#stableCategories,
      this.#meaning,
    );
    // What a backend holds of the histories lasts for as long as any snapshot is in use.
    noteDerived([column], [this.#history, this.#stableCategories.history, this.#history.seed]);
    return column;
  }
}

/** Keeps each category's code, and so its colour, as rows come and go. New categories follow the old ones. */
class StableCategories {
  readonly history = new History();
  readonly #encoder = new Encoder<Category>();
  #last?: { start: number; codes: Float32Array };

  constructor(ordered: Category[]) {
    for (const label of ordered) this.#encoder.encode(label);
  }

  categories(start: number, length: number, valueAt: (row: number) => Category): Categories {
    if (!this.#last) {
      const first = new Encoder<Category>();
      for (let row = 0; row < length; row++) first.encode(valueAt(row));
      for (const label of first.sorted().labels) this.#encoder.encode(label);
    }
    const shift = start - (this.#last?.start ?? Infinity);
    const known = shift >= 0 ? this.#last?.codes.subarray(shift, shift + length) : undefined;
    const codes = new Float32Array(length);
    codes.set(known ?? []);
    for (let row = known?.length ?? 0; row < length; row++) codes[row] = this.#encoder.encode(valueAt(row));
    this.#last = { start, codes };
    const categories = withMissing(codes, [...this.#encoder.labels]);
    categories.codes.lineage = { history: this.history, start };
    return categories;
  }
}

class LiveColumn extends Column {
  constructor(
    readonly type: ColumnType,
    private readonly values: Floats | unknown[],
    private readonly first: number,
    readonly length: number,
    private readonly lineage: Lineage,
    private readonly stableCategories: StableCategories,
    private readonly ownMeaning: Meaning,
  ) {
    super();
  }

  override get meaning(): Meaning {
    return this.ownMeaning;
  }

  at(row: number): unknown {
    const value = plainValue(this.values[this.first + row]);
    if (value === null) return null;
    if (this.type === 'time') return new Date(value as number);
    return this.type === 'boolean' ? value === 1 : value;
  }

  protected readFloats(): Floats {
    return (this.values as Floats).subarray(this.first, this.first + this.length);
  }

  protected override readNumbers(): Numbers {
    return Object.assign(new Numbers(this.readFloats(), 'as given'), { lineage: this.lineage });
  }

  protected override readCategories(): Categories {
    const valueAt = (row: number): unknown =>
      this.type === 'boolean' ? this.at(row) : this.values[this.first + row];
    return this.stableCategories.categories(
      this.lineage.start,
      this.length,
      valueAt as (row: number) => Category,
    );
  }
}

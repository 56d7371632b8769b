import { sortLabels, type Categories } from '../../core/table/categories.js';
import { Column, type ColumnType, type Meaning } from '../../core/table/column.js';
import { Numbers, type Floats } from '../../core/table/numbers.js';
import { countBelow } from '../../core/util.js';

interface Slice {
  column: Column;
  from: number;
  to: number;
}

/** Slices of several columns of one type, end to end. */
export class JoinedColumn extends Column {
  readonly type: ColumnType;
  readonly length: number;
  readonly #slices: Slice[];
  readonly #starts = [0];

  constructor(slices: Slice[]) {
    super();
    this.#slices = slices;
    for (const [i, { from, to }] of slices.entries()) this.#starts.push(this.#starts[i] + to - from);
    this.type = slices[0].column.type;
    this.length = this.#starts[slices.length];
  }

  override get meaning(): Meaning {
    return this.#slices[0].column.meaning;
  }

  at(row: number): unknown {
    const slice = countBelow(this.#starts.length, (i) => this.#starts[i], row + 1) - 1;
    const { column, from } = this.#slices[slice];
    return column.at(from + row - this.#starts[slice]);
  }

  protected readFloats(): Floats {
    const parts = this.#slices.map(({ column, from, to }) => column.numbers.values.subarray(from, to));
    const isNarrow = parts.every((part) => part instanceof Float32Array);
    const floats = isNarrow ? new Float32Array(this.length) : new Float64Array(this.length);
    parts.forEach((part, i) => floats.set(part, this.#starts[i]));
    return floats;
  }

  protected override readCategories(): Categories {
    const labels = sortLabels(new Set(this.#slices.flatMap(({ column }) => column.categories.labels)));
    const places = new Map(labels.map((label, place) => [label, place]));
    const codes = new Float32Array(this.length);
    let at = 0;
    for (const { column, from, to } of this.#slices) {
      const { values } = column.categories.codes;
      const own = column.categories.labels.map((label) => places.get(label) as number);
      for (let row = from; row < to; row++) codes[at++] = values[row] >= 0 ? own[values[row]] : NaN;
    }
    return { codes: new Numbers(codes), labels };
  }
}

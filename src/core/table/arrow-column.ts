import type { Data, DataType, Dictionary, Field, Vector } from 'apache-arrow';
import { PixelfoldError, quote } from '../errors.js';
import { readFloats, TypeId, type AnyType } from './arrow-floats.js';
import { Encoder, withMissing, type Categories, type Category } from './categories.js';
import { Column, plainValue, type ColumnType, type Meaning } from './column.js';
import type { Floats } from './numbers.js';
import { PARSE_WARNING, ILLEGIBLE } from './metadata.js';
import { isRecord, remember } from '../util.js';

const COLUMN_TYPES: Record<number, ColumnType> = {
  [TypeId.Null]: 'number',
  [TypeId.Int]: 'number',
  [TypeId.Float]: 'number',
  [TypeId.Decimal]: 'number',
  [TypeId.Time]: 'number',
  [TypeId.Duration]: 'number',
  [TypeId.Bool]: 'boolean',
  [TypeId.Date]: 'time',
  [TypeId.Timestamp]: 'time',
  [TypeId.Utf8]: 'text',
  [TypeId.LargeUtf8]: 'text',
  [TypeId.Utf8View]: 'text',
};

/** By shape rather than by class, because a page may hold several copies of Arrow. */
export function isVector(value: unknown): value is Vector {
  return isRecord(value) && Array.isArray(value.data) && isRecord(value.type) && 'typeId' in value.type;
}

const isDictionary = (type: DataType): type is Dictionary => type.typeId === TypeId.Dictionary;

const UNITS: Record<number, Meaning['unit']> = {
  [TypeId.Date]: 'date',
  [TypeId.Time]: 'clock',
  [TypeId.Duration]: 'duration',
};

export function meaningOf(type: DataType): Meaning {
  if (isDictionary(type)) return { ...meaningOf(type.dictionary), ordered: type.isOrdered };
  return { unit: UNITS[type.typeId], zone: (type as AnyType).timezone || undefined };
}

/** An array that a file's reader has left compressed. Reading its buffers decodes it at once, and so does a long slice. */
export type DeferredData = Data & {
  /** Decodes the part around a row, or all of it, without holding up the page. It is gone once all is decoded. */
  decode?(row?: number): Promise<void>;
};

const isDeferred = (data: DeferredData): unknown => data.decode;

/** An Arrow vector, in any number of batches. */
export class ArrowColumn extends Column {
  readonly type: ColumnType;
  readonly length: number;
  readonly vector: Vector;
  readonly field?: Field;
  readonly #deferred: DeferredData[];

  constructor(vector: Vector, field?: Field) {
    super();
    this.field = field;
    this.vector = vector;
    this.length = vector.length;
    this.#deferred = vector.data.filter(isDeferred);
    this.type =
      COLUMN_TYPES[(isDictionary(vector.type) ? vector.type.dictionary : vector.type).typeId] ?? 'other';
  }

  override get meaning(): Meaning {
    return meaningOf(this.vector.type);
  }

  /** Why a file's reader left this column as text, and the option that settles it. */
  get parseWarning(): string | undefined {
    return this.field?.metadata?.get(PARSE_WARNING);
  }

  /** Why its text may be in another encoding than it was read in. */
  get illegible(): string | undefined {
    return this.field?.metadata?.get(ILLEGIBLE);
  }

  override async decode(row?: number): Promise<void> {
    for (const data of this.#deferred.length > 0 ? this.vector.data : []) {
      await (data as DeferredData).decode?.(row);
      if (row !== undefined) row -= data.length;
    }
  }

  at(row: number): unknown {
    if (this.#deferred.some(isDeferred)) return new ArrowColumn(this.vector.slice(row, row + 1)).at(0);
    if (this.type === 'text' || this.type === 'other') return this.vector.get(row) ?? null;
    if (this.type === 'boolean' || this.vector.type.typeId === TypeId.Int)
      return plainValue(this.vector.get(row));
    const [value] = floatsOf(this.vector.slice(row, row + 1));
    return plainValue(this.type === 'time' ? new Date(Math.floor(value)) : value);
  }

  protected readFloats(): Floats {
    return floatsOf(this.vector);
  }

  /** A dictionary keeps its own order. Where batches have different ones, later labels follow earlier ones. */
  protected override readCategories(): Categories {
    const { illegible } = this;
    if (illegible) {
      const problem = `Column ${quote(this.field?.name)} cannot name categories, because ${illegible}`;
      throw new PixelfoldError('column-type', problem);
    }
    if (!isDictionary(this.vector.type)) return super.readCategories();
    const encoder = new Encoder<Category>();
    const codes = new Float32Array(this.length);
    decodeDictionaries(this.vector, codes, (dictionary) => {
      const labels = new ArrowColumn(dictionary);
      const labelAt = (i: number): unknown =>
        labels.type === 'time' ? labels.numbers.values[i] : labels.at(i);
      return Float64Array.from({ length: labels.length }, (_, i) => encoder.encode(labelAt(i) as Category));
    });
    return withMissing(codes, encoder.labels);
  }
}

export function floatsOf(vector: Vector): Floats {
  const [first] = vector.data;
  const native = vector.type.typeId === TypeId.Float && first?.values?.BYTES_PER_ELEMENT > 2;
  if (native && vector.data.length === 1 && first.nullCount === 0)
    return first.values.subarray(0, first.length);

  const floats = new (native && first.values instanceof Float32Array ? Float32Array : Float64Array)(
    vector.length,
  );
  if (isDictionary(vector.type)) decodeDictionaries(vector, floats, floatsOf);
  else forEachBatch(vector, floats, readFloats);
  return floats;
}

function forEachBatch(vector: Vector, out: Floats, read: (data: Data, part: Floats) => void): void {
  let start = 0;
  for (const data of vector.data) {
    if (data.length > 0) read(data, out.subarray(start, start + data.length));
    start += data.length;
  }
}

function decodeDictionaries(
  vector: Vector,
  out: Floats,
  valuesOf: (dictionary: Vector) => ArrayLike<number>,
): void {
  const decoded = new Map<Vector, ArrayLike<number>>();
  forEachBatch(vector, out, (data, part) => {
    const dictionary = data.dictionary as Vector;
    const values = remember(decoded, dictionary, () => valuesOf(dictionary));
    const indices = new Float64Array(data.length);
    readFloats(data, indices);
    for (let i = 0; i < part.length; i++) part[i] = indices[i] >= 0 ? values[indices[i]] : NaN;
  });
}

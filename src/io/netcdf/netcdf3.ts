// Classic NetCDF. netcdfjs reads the header. It can only read a variable whole, into plain arrays, so slices are
// taken from the file here.
import { NetCDFReader, type Attribute, type Header } from 'netcdfjs';
import type { Attributes, Dataset, Variable } from '../cf/dataset.js';
import { asDamage, cutShort } from '../file-error.js';
import { lengthOf, type Cells, type Span } from '../grid/types.js';
import { swapBytes } from '../grid/byte-order.js';
import type { RangeReader } from '../ranges.js';

const TYPES = {
  byte: ['int8', Int8Array],
  char: ['char', Uint8Array],
  short: ['int16', Int16Array],
  int: ['int32', Int32Array],
  float: ['float32', Float32Array],
  double: ['float64', Float64Array],
} as const;

/** The count of records in a file that was written as a stream. */
const UNCOUNTED = 2 ** 32 - 1;
/** Runs that lie closer than this are read as one. */
const MAX_GAP_BYTES = 2 ** 16;
const MAX_READ_BYTES = 2 ** 24;

/** The header does not state its length. */
async function readHeader(file: RangeReader, signal?: AbortSignal): Promise<Header> {
  for (let length = 2 ** 16; ; length *= 16) {
    const bytes = await file.read(0, Math.min(length, file.size), signal);
    try {
      return new NetCDFReader(bytes).header;
    } catch (error) {
      if (/larger than 4GB/.test(String(error)))
        throw new Error(
          'it is a classic NetCDF file of over 4 GB. Convert it with "nccopy -k nc4", or to Zarr.',
        );
      if (!(error instanceof RangeError)) throw asDamage('NetCDF', error);
      if (length >= Math.min(file.size, MAX_READ_BYTES)) throw cutShort('it ends within its header');
    }
  }
}

/** netcdfjs makes a character of each byte. Old files are in Latin-1. */
function decoded(text: string): string {
  const bytes = Uint8Array.from(text.replace(/\0+$/, ''), (letter) => letter.charCodeAt(0));
  const utf8 = new TextDecoder().decode(bytes);
  return utf8.includes('\ufffd') ? String.fromCharCode(...bytes.subarray(0, 2 ** 12)) : utf8;
}

function attributesOf(attributes: Attribute[]): Attributes {
  const valueOf = ({ type, value }: Attribute): string | number[] => {
    if (typeof value === 'string') return decoded(value);
    return type === 'byte' ? [...Int8Array.from([value].flat())] : [value].flat();
  };
  return Object.fromEntries(attributes.map((each) => [decoded(each.name), valueOf(each)]));
}

/** `strides` are in bytes. The last dimension is contiguous, unless it is that of the records. */
async function readSlab(
  file: RangeReader,
  start: number,
  strides: number[],
  itemBytes: number,
  spans: Span[],
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  let runs = [start];
  let runBytes = itemBytes;
  for (const [i, span] of spans.entries()) {
    const isContiguous = i === spans.length - 1 && strides[i] === itemBytes;
    const steps = Array.from(
      { length: isContiguous ? 1 : lengthOf(span) },
      (_, k) => (span[0] + k) * strides[i],
    );
    runs = runs.flatMap((run) => steps.map((step) => run + step));
    if (isContiguous) runBytes *= lengthOf(span);
  }
  if (runs.length > 0 && runs[runs.length - 1] + runBytes > file.size)
    throw cutShort('it points beyond its end');
  const slab = new Uint8Array(runs.length * runBytes);
  for (let first = 0, last = 0; first < runs.length; first = ++last) {
    while (
      runs[last + 1] - runs[last] - runBytes < MAX_GAP_BYTES &&
      runs[last + 1] - runs[first] < MAX_READ_BYTES
    )
      last++;
    const bytes = await file.read(runs[first], runs[last] + runBytes, signal);
    for (let run = first; run <= last; run++) {
      const at = runs[run] - runs[first];
      slab.set(bytes.subarray(at, at + runBytes), run * runBytes);
    }
  }
  return slab;
}

export async function openNetcdf3(file: RangeReader, signal?: AbortSignal): Promise<Dataset> {
  const { dimensions = [], variables = [], recordDimension } = await readHeader(file, signal);
  const typeOf = ({ type }: { type: string }): (typeof TYPES)[keyof typeof TYPES] => {
    if (Object.hasOwn(TYPES, type)) return TYPES[type as keyof typeof TYPES];
    throw asDamage('NetCDF', 'a variable has no known type');
  };
  if (variables.some((each) => each.dimensions.some((id) => !dimensions[id])))
    throw asDamage('NetCDF', 'a variable has a dimension that the file lacks');
  const bytesOf = (each: Header['variables'][number]): number =>
    each.dimensions.reduce(
      (bytes, id) => bytes * (dimensions[id].size || 1),
      typeOf(each)[1].BYTES_PER_ELEMENT,
    );
  const inRecords = variables.filter(({ record }) => record);
  // Each variable's part of a record is padded to four bytes, unless it is the only one.
  const recordBytes =
    inRecords.length === 1
      ? bytesOf(inRecords[0])
      : inRecords.reduce((sum, each) => sum + 4 * Math.ceil(bytesOf(each) / 4), 0);
  const records =
    recordDimension.length === UNCOUNTED
      ? Math.floor((file.size - (inRecords[0]?.offset ?? 0)) / recordBytes)
      : recordDimension.length;

  const variableOf = (stored: Header['variables'][number]): Variable => {
    const [type, Values] = typeOf(stored);
    const itemBytes = Values.BYTES_PER_ELEMENT;
    const shape = stored.dimensions.map((id) => dimensions[id].size || records);
    const strides = shape.map((_, i) =>
      i === 0 && stored.record
        ? recordBytes
        : shape.slice(i + 1).reduce((bytes, length) => bytes * length, itemBytes),
    );
    const end = shape.reduce((at, length, i) => at + (length - 1) * strides[i], stored.offset + itemBytes);
    if (end > file.size && !shape.includes(0))
      throw cutShort(`its variable ${stored.name} runs beyond its end`);
    const attributes = stored.attributes as Attribute[];
    return {
      name: decoded(stored.name),
      dimensions: stored.dimensions.map((id) => decoded(dimensions[id].name)),
      shape,
      type,
      attributes: attributesOf(attributes),
      hasFloatRange: attributes.some(
        (each) => each.name.startsWith('valid_') && /float|double/.test(each.type),
      ),
      async read(spans, readSignal): Promise<Cells> {
        const bytes = await readSlab(file, stored.offset, strides, itemBytes, spans, readSignal);
        return new Values(swapBytes(bytes, itemBytes).buffer);
      },
    };
  };
  return {
    variables: new Map(variables.map(variableOf).map((each) => [each.name, each])),
    hasDefaultFills: true,
  };
}

// NetCDF 4, which is HDF5 with names for its dimensions. h5wasm is the HDF5 library itself, as WebAssembly.
import { Dataset as Stored, File as Hdf5File, Group, ready } from 'h5wasm';
import { isFailedAllocation, messageOf, quote } from '../../core/errors.js';
import { baseName, type Attributes, type Dataset, type Variable } from '../cf/dataset.js';
import { asDamage, cutShort, FileError } from '../file-error.js';
import type { Cells } from '../grid/types.js';

/** HDF5's classes of type. */
const [INTEGER, FLOAT, STRING, ENUM] = [0, 1, 3, 8];
/** Deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset come with the library. */
const LAST_BUILT_IN_FILTER = 6;
const FILTERS: Record<number, string> = {
  307: 'bzip2',
  32000: 'LZF',
  32001: 'Blosc',
  32004: 'LZ4',
  32015: 'Zstandard',
};
/** Groups can be linked in a circle. */
const MAX_DEPTH = 16;
/** Each read opens the array anew, so small chunks are read this many cells a side at a time. */
const MIN_BLOCK = 256;
const BOOKKEEPING = /^(DIMENSION_LIST|REFERENCE_LIST|CLASS|_Netcdf4Dimid)$/;

let opened = 0;
const closers = new FinalizationRegistry<() => void>((close) => close());

/** HDF5 reports its whole call stack, whose last line is the cause. */
function explained(error: unknown): Error {
  const message = messageOf(error);
  if (isFailedAllocation(error) || /allocation of \d+ bytes/.test(message))
    return new FileError('too-large', 'it does not fit in memory.', { cause: error });
  if (/truncated file/.test(message)) return cutShort('it is shorter than its header says');
  return asDamage('NetCDF 4', [...message.matchAll(/\(\): (.+)/g)].at(-1)?.[1] ?? message);
}

function typeOf({
  metadata: { type, size, signed, vlen, enum_type: members },
}: Stored): Variable['type'] | undefined {
  if (type === STRING) return size === 1 && !vlen ? 'char' : 'text';
  if (type === FLOAT && size >= 4 && size <= 8) return size === 4 ? 'float32' : 'float64';
  const isInteger = type === INTEGER || (type === ENUM && members?.type === INTEGER);
  return isInteger ? (`${signed ? '' : 'u'}int${8 * size}` as Variable['type']) : undefined;
}

function attributesOf(stored: Stored): Attributes {
  const attributes: Attributes = {};
  for (const [name, attribute] of Object.entries(stored.attrs)) {
    if (BOOKKEEPING.test(name) || ![INTEGER, FLOAT, STRING].includes(attribute.metadata.type)) continue;
    const values = [attribute.json_value ?? []].flat();
    attributes[name] = attribute.metadata.type === STRING ? values.join(' ') : values.map(Number);
  }
  return attributes;
}

/** Plain HDF5 has no names for them. */
function dimensionsOf(stored: Stored, shape: number[]): string[] {
  const labels = stored.get_dimension_labels();
  return shape.map((_, i) => {
    if (i === 0 && stored.get_scale_name() !== null) return baseName(stored.path);
    const [scale] = stored.get_attached_scales(i);
    return scale ? baseName(scale) : labels[i] || `dim_${i}`;
  });
}

function variableOf(stored: Stored): Variable | undefined {
  const type = typeOf(stored);
  const { shape, chunks } = stored.metadata;
  // A dimension without values is stored as an array that says so.
  if (!type || !shape || stored.get_scale_name()?.startsWith('This is a netCDF dimension but not'))
    return undefined;
  const name = stored.path.slice(1).replace('_nc4_non_coord_', '');
  return {
    name,
    dimensions: dimensionsOf(stored, shape),
    shape,
    type,
    attributes: attributesOf(stored),
    hasFloatRange: Object.entries(stored.attrs).some(
      ([attribute, { metadata }]) => attribute.startsWith('valid_') && metadata.type === FLOAT,
    ),
    chunks: chunks?.map((side) => side * Math.ceil(MIN_BLOCK / side)),
    async read(spans) {
      const filter = stored.filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
      if (filter)
        throw new Error(
          `${quote(name)} is compressed with ${FILTERS[filter.id] ?? `HDF5's filter ${filter.id}`}, which is not supported. Write it with zlib.`,
        );
      try {
        const values = stored.slice(spans);
        if (type === 'char') return Uint8Array.from(values as string[], (letter) => letter.charCodeAt(0));
        const isLong = values instanceof BigInt64Array || values instanceof BigUint64Array;
        return isLong ? Float64Array.from(values, Number) : (values as Cells | string[]);
      } catch (error) {
        throw explained(error);
      }
    },
  };
}

function* arraysIn(group: Group, depth = 0): Generator<Stored> {
  for (const name of group.keys()) {
    const member = group.get(name);
    if (member instanceof Stored) yield member;
    else if (member instanceof Group && depth < MAX_DEPTH) yield* arraysIn(member, depth + 1);
  }
}

/** The library reads `bytes` as a file, until the dataset is collected. */
export async function openNetcdf4(bytes: Uint8Array): Promise<Dataset> {
  const library = await ready;
  // Otherwise it prints its errors, and gives whatever the memory held.
  library.activate_throwing_error_handler();
  const path = `/pixelfold-${opened++}.nc`;
  library.FS.writeFile(path, bytes);
  const dataset: Dataset = { variables: new Map(), hasDefaultFills: true };
  let file: Hdf5File | undefined;
  try {
    file = new Hdf5File(path, 'r');
    for (const stored of arraysIn(file)) {
      const variable = variableOf(stored);
      if (variable) dataset.variables.set(variable.name, variable);
    }
  } catch (error) {
    file?.close();
    throw explained(error);
  } finally {
    // An open file keeps its bytes without a name.
    library.FS.unlink(path);
  }
  closers.register(dataset, file.close.bind(file));
  return dataset;
}

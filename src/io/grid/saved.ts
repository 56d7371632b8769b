// Slices as an archive holds them: plain data, which needs no reader of the original format.
import { isWindowed } from '../../core/about.js';
import { isRecord } from '../../core/util.js';
import { FileError } from '../file-error.js';
import { namingFile } from '../source.js';
import { dimensionsOf } from './select.js';
import type { GridReader, OpenedGrids, SavedSlices, Slice, SliceOptions, SliceRequest } from './types.js';

const MAX_SAVED_BYTES = 2 ** 29;
const MAX_SLICES = 10_000;
/** A windowed grid is saved as this view of all of it would show it. */
const SAVED_VIEW = { width: 2048, height: 2048 };

const keyOf = ({ variables, indexes }: SliceRequest): string =>
  JSON.stringify([
    variables.map(({ name }) => name),
    dimensionsOf(variables).map(({ name }) => indexes[name]),
  ]);

/** An input with its cells in memory. Its note says if they are those of an overview. */
export const inMemory = async (input: unknown): Promise<unknown> =>
  isWindowed(input) ? input.inView(SAVED_VIEW) : input;

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return isRecord(value) ? Object.values(value).reduce((sum: number, part) => sum + bytesIn(part), 0) : 0;
}

/** What the parameters of a document can change. */
export interface Freedom {
  /** The values that `variable` can take. */
  variables: SliceOptions['variable'][];
  isFree(dimension: string): boolean;
}

/** Every slice that can be reached from `select`. */
export async function saveSlices(
  file: OpenedGrids,
  select: SliceOptions['select'],
  { variables, isFree }: Freedom,
): Promise<SavedSlices> {
  const tooMany = (): FileError =>
    new FileError(
      'too-large',
      'its parameters reach too many slices to save them all. Save a single plot, or give select fixed values.',
    );
  try {
    const requests = variables.flatMap((variable) => {
      let all = [file.resolve({ variable, select })];
      for (const { name, values } of dimensionsOf(all[0].variables).filter((each) => isFree(each.name))) {
        if (all.length * values.length > MAX_SLICES) throw tooMany();
        all = all.flatMap((each) =>
          values.map((_, i) => ({ ...each, indexes: { ...each.indexes, [name]: i } })),
        );
      }
      return all;
    });
    const slices: SavedSlices['slices'] = {};
    for (const request of requests) {
      const slice = (await inMemory(await file.reader.read(request, {}))) as Slice;
      if (bytesIn(slice) * requests.length > MAX_SAVED_BYTES) throw tooMany();
      slices[keyOf(request)] = slice;
    }
    return { kind: 'slices', variables: [...file.variables], slices };
  } catch (error) {
    return namingFile(file.context, 'bad-file')(error);
  }
}

export const savedReader = ({ variables, slices }: SavedSlices): GridReader => ({
  variables,
  async read(request) {
    const key = keyOf(request);
    if (Object.hasOwn(slices, key)) return slices[key];
    throw new FileError('invalid-option', 'that slice was not saved with it.');
  },
});

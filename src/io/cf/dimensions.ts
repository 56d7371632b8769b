// The values along a dimension.
import { FileError } from '../file-error.js';
import type { Cells, GridDimension } from '../grid/types.js';
import { coordinateOf } from './axes.js';
import { quantityIn, spansAt, textIn, type Dataset, type Variable } from './dataset.js';
import { decodeTimes } from './times.js';
import { readCoordinates } from './values.js';

/** A file may claim any length for a dimension that has no values. */
const MAX_LENGTH = 2 ** 24;

async function readTexts(variable: Variable, signal?: AbortSignal): Promise<string[]> {
  const stored = await variable.read(spansAt(variable), signal);
  if (Array.isArray(stored)) return stored;
  const [count, width] = variable.shape;
  const bytes = Uint8Array.from(stored as Cells);
  const decoder = new TextDecoder();
  return Array.from({ length: count }, (_, i) =>
    decoder
      .decode(bytes.subarray(i * width, (i + 1) * width))
      .replace(/\0.*/s, '')
      .trim(),
  );
}

/** A count that gives no date keeps its unit, with its calendar. */
export function unitOfCounts(variable: Variable): string | undefined {
  const { unit } = quantityIn(variable);
  const calendar = textIn(variable, 'calendar');
  return unit && calendar ? `${unit}, ${calendar}` : unit;
}

export const timesIn = (variable: Variable, counts: Float64Array): Date[] | string[] | undefined =>
  decodeTimes(counts, textIn(variable, 'units') ?? '', textIn(variable, 'calendar'));

/** Without a coordinate variable, its values count from 0. */
export async function readDimension(
  dataset: Dataset,
  of: Variable,
  name: string,
  signal?: AbortSignal,
): Promise<GridDimension> {
  const length = of.shape[of.dimensions.indexOf(name)];
  if (length > MAX_LENGTH)
    throw new FileError(
      'too-large',
      `its dimension ${name} has ${length} steps, and the limit is ${MAX_LENGTH}.`,
    );
  const variable = coordinateOf(dataset, of, name);
  if (!variable) return { name, values: Array.from({ length }, (_, i) => i) };
  const { label } = quantityIn(variable);
  if (variable.type === 'text' || variable.type === 'char')
    return { name, label, values: await readTexts(variable, signal) };
  const counts = await readCoordinates(variable, signal);
  const times = timesIn(variable, counts);
  if (!times) return { name, label, unit: unitOfCounts(variable), values: [...counts] };
  const unit = typeof times[0] === 'string' ? `(${textIn(variable, 'calendar') ?? 'Julian'})` : undefined;
  return { name, label, unit, values: times };
}

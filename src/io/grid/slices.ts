// Rasters as an input: whole if they are small, and else by the window in view.
import type { About } from '../../core/about.js';
import { quote } from '../../core/errors.js';
import type { TaskOptions } from '../../core/task.js';
import type { GridInput, ImageInput } from '../../core/values.js';
import { MAX_SIDE, type View } from '../../core/view.js';
import { FileError } from '../file-error.js';
import type { GridSlice } from './grid-file.js';
import { readBox, type Raster } from './raster.js';
import { joinNotes, type GridVariable, type Slice, type SliceRequest } from './types.js';
import { overviewNote, serves, windowFor, type Window } from './windows.js';

/** A grid without overviews is read whole, up to this many cells. */
const MAX_WHOLE = 2 ** 22;

/** What a variable's column is called in legends and tooltips. */
export const quantityOf = ({ name, label, unit }: GridVariable): About['columns'][string] => ({
  label: label ?? name,
  ...(unit && { unit }),
});

function checkAlike({ variables, overview }: SliceRequest, rasters: Raster[]): void {
  const refuse = (problem: string): never => {
    throw new FileError('invalid-option', problem);
  };
  const keyOf = ({ levels }: Raster): string => levels.map(({ placement }) => placement.key).join();
  const [first] = rasters;
  for (const [i, raster] of rasters.entries()) {
    const name = quote(variables[i].name);
    if (rasters.length > 1 && raster.kind === 'image')
      refuse(`${name} is a picture, and can only be read alone.`);
    if (keyOf(raster) !== keyOf(first))
      refuse(`${name} does not lie on the same cells as ${quote(variables[0].name)}. Give each a layer.`);
  }
  if (overview !== undefined && overview >= first.levels.length)
    refuse(`select: overview goes up to ${first.levels.length - 1} here, and not to ${overview}.`);
}

/** `rasters` are those of the request's variables. */
export async function sliceOf(
  request: SliceRequest,
  rasters: Raster[],
  task: TaskOptions,
): Promise<GridSlice> {
  checkAlike(request, rasters);
  const { variables, overview } = request;
  const [{ kind, levels, x, y, crs, note }] = rasters;
  const values = variables.map((each) => [variables.length > 1 ? each.name : 'value', quantityOf(each)]);
  const about: About = { columns: { x, y, ...Object.fromEntries(values) }, ...(crs && { crs }), note };
  const noteOf = (window: Window): string | undefined =>
    joinNotes(...rasters.map((each) => each.note), overviewNote(levels, window));
  const joined = (parts: (GridInput | ImageInput)[], own: About): Slice => {
    if (parts.length === 1) return { ...parts[0], about: own };
    const grids = Object.fromEntries(parts.map((part, i) => [variables[i].name, part as GridInput]));
    return { kind: 'grids', grids, about: own };
  };
  const read = async (window: Window, options: TaskOptions): Promise<Slice> => {
    const { level, box, factor } = window;
    const parts = rasters.map((raster) => readBox(kind, raster.levels[level], box, factor, options));
    return joined(await Promise.all(parts), { ...about, note: noteOf(window) });
  };

  const { placement } = levels[overview ?? 0];
  const { size } = placement;
  const isSmall = size.x * size.y <= MAX_WHOLE && Math.max(size.x, size.y) <= MAX_SIDE;
  if (!placement.boxOf || (isSmall && (levels.length === 1 || overview !== undefined)))
    return read(windowFor(levels, undefined, overview), task);

  let last: { window: Window; slice: Slice } | undefined;
  const empty = (): GridInput | ImageInput => ({
    kind,
    width: 1,
    height: 1,
    ...placement.outline,
    data: kind === 'image' ? new Uint8ClampedArray(4) : Float32Array.of(NaN),
  });
  const noteIn = (view: View): string | undefined => {
    try {
      return noteOf(windowFor(levels, view, overview));
    } catch {
      // Drawing that view fails, and says why.
      return undefined;
    }
  };
  return {
    ...joined(rasters.map(empty), { ...about, noteIn }),
    async inView(view, options = {}) {
      const window = windowFor(levels, view, overview);
      if (last && serves(last.window, window)) return last.slice;
      const slice = await read(window, options);
      last = { window, slice };
      return slice;
    },
  };
}

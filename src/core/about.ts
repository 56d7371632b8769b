// What a grid or a mesh carries from the file that it was read from.
import type { TaskOptions } from './task.js';
import type { View } from './view.js';

export interface Quantity {
  label?: string;
  unit?: string;
}

/** A coordinate reference system, as far as a plot must know it. */
export interface GridCrs {
  name: string;
  /** `meters` are those of Web Mercator. */
  units: 'degrees' | 'meters' | 'other';
}

export interface About {
  /** For `x`, `y` and the columns of values. */
  columns: Record<string, Quantity>;
  crs?: GridCrs;
  /** What a viewer must be told: that this is an overview, or which slice was taken without being asked for. */
  note?: string;
  /** Of a windowed grid: the note of what `inView` gives. */
  noteIn?(view: View): string | undefined;
}

/**
 * A grid that stays in its file. As an input it is one empty cell that spans the whole, which is enough to find axes.
 * The engine calls `inView` before it draws.
 */
export interface Windowed {
  about: About;
  /** The cells in a view, from the coarsest overview that has a cell for each pixel. Without a view, all cells. */
  inView(view?: View | null, options?: TaskOptions): Promise<unknown>;
}

/** A table may have a column called `about`, which has no `columns`. */
export function aboutOf(input: unknown): About | undefined {
  const about = (input as Partial<Windowed> | undefined)?.about;
  return about?.columns && about;
}

export const isWindowed = (input: unknown): input is Windowed => aboutOf(input)?.noteIn !== undefined;

import { isWindowed, type About } from '../../core/about.js';
import { quote, suggest, throwIfAborted } from '../../core/errors.js';
import { tagInstances } from '../../core/proxies.js';
import type { TaskOptions } from '../../core/task.js';
import type { View } from '../../core/view.js';
import { FileError } from '../file-error.js';
import { namingFile } from '../source.js';
import { noteFile } from './opened.js';
import { describe, dimensionsOf, entriesIn, indexOf, namesIn, overviewIn } from './select.js';
import {
  joinNotes,
  type GridReader,
  type GridVariable,
  type Slice,
  type SliceOptions,
  type SliceRequest,
} from './types.js';

/** A slice of a file. One that is read by the window in view has `inView`. */
export type GridSlice = Slice & { inView?(view?: View | null, options?: TaskOptions): Promise<Slice> };

/** An open GeoTIFF, NetCDF file or Zarr store. */
export class GridFile {
  static {
    tagInstances(this, 'GridFile');
  }

  /** @internal */
  readonly reader: GridReader;
  /** What errors begin with. @internal */
  readonly context: string;

  /** @internal */
  constructor(reader: GridReader, context: string) {
    this.reader = reader;
    this.context = context;
  }

  /** All that can be drawn. The first is the default. */
  get variables(): readonly GridVariable[] {
    return this.reader.variables;
  }

  /** One variable as a grid, an image or a mesh, or several as named grids. */
  async read(options: SliceOptions & TaskOptions = {}): Promise<GridSlice> {
    const { signal, onProgress } = options;
    try {
      throwIfAborted(signal);
      const names = namesIn(options.variable, this.#names);
      if (names) await this.reader.discover?.(names, signal);
      const request = this.resolve(options);
      const slice = await this.reader.read(request, { signal, onProgress });
      throwIfAborted(signal);
      return this.#finished(slice, this.#defaultsTaken(request, options));
    } catch (error) {
      return namingFile(this.context, 'bad-file', signal)(error);
    }
  }

  /** @internal */
  resolve({ variable, select }: SliceOptions): SliceRequest {
    const entries = entriesIn(select);
    const variables = namesIn(variable, this.#names)?.map((name) => this.#named(name)) ?? [
      this.#defaultFor(Object.keys(entries)),
    ];
    // A dimension of another variable is let pass, so that `variable` can change while `select` stays.
    const known = dimensionsOf(this.reader.variables).map(({ name }) => name);
    const stray = Object.keys(entries).find((name) => !known.includes(name) && name !== 'overview');
    if (stray !== undefined && !this.reader.discover) {
      const advice = known.length > 0 ? suggest(stray, known) : 'It has none besides those that are drawn.';
      throw new FileError(
        'invalid-option',
        `select: it has no dimension ${quote(stray)} to select in. ${advice}`,
      );
    }
    const indexes = dimensionsOf(variables).map((dimension) => {
      const given = Object.hasOwn(entries, dimension.name) ? entries[dimension.name] : undefined;
      return [dimension.name, given === undefined || given === null ? 0 : indexOf(dimension, given)];
    });
    return { variables, indexes: Object.fromEntries(indexes), overview: overviewIn(entries) };
  }

  get #names(): string[] {
    return this.variables.map(({ name }) => name);
  }

  #named(name: string): GridVariable {
    const found = this.variables.find((each) => each.name === name);
    if (found) return found;
    const advice = this.variables.length > 0 ? ` ${suggest(name, this.#names)}` : '';
    throw new FileError('invalid-option', `it has no variable ${quote(name)} that can be drawn.${advice}`);
  }

  /** The first that has all the dimensions that are selected in. */
  #defaultFor(selected: string[]): GridVariable {
    const fits = ({ dimensions }: GridVariable): boolean =>
      selected.every((name) => name === 'overview' || dimensions.some((each) => each.name === name));
    const found = this.variables.find(fits) ?? this.variables[0];
    if (found) return found;
    throw new FileError(
      'invalid-option',
      'its variables cannot be listed. Name one with variable, or run zarr.consolidate_metadata on the store.',
    );
  }

  /** Says what was chosen for the user, where there was a choice. */
  #defaultsTaken({ variables, indexes }: SliceRequest, { variable, select }: SliceOptions): string {
    const entries = entriesIn(select);
    const [first] = variables;
    const isChosen = namesIn(variable, []) !== undefined || this.variables.length === 1 || !first.label;
    const open = dimensionsOf(variables).filter(
      ({ name, values }) => values.length > 1 && (entries[name] ?? undefined) === undefined,
    );
    return [isChosen ? [] : first.name, open.map((each) => describe(each, indexes[each.name]))]
      .flat()
      .join(', ');
  }

  #finished(slice: GridSlice, defaults: string): GridSlice {
    const join = (note?: string): string | undefined => joinNotes(defaults, note);
    const noted = (about: About): About => ({ ...about, note: join(about.note) });
    const finished: GridSlice = { ...slice, about: noted(slice.about) };
    if (isWindowed(slice)) {
      finished.about.noteIn = (view) => join(slice.about.noteIn?.(view));
      finished.inView = async (view, task = {}) => {
        const reading = slice.inView(view, task) as Promise<Slice>;
        const window = await reading.catch(namingFile(this.context, 'bad-file', task.signal));
        return { ...window, about: noted(window.about) };
      };
    }
    noteFile(finished, this);
    return finished;
  }
}

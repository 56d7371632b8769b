// A NetCDF file or a Zarr store as variables to draw.
import { quote } from '../../core/errors.js';
import type { TaskOptions } from '../../core/task.js';
import { FileError } from '../file-error.js';
import { PieceCache } from '../grid/cache.js';
import type { Raster } from '../grid/raster.js';
import { quantityOf, sliceOf } from '../grid/slices.js';
import {
  AXES,
  type GridDimension,
  type GridReader,
  type GridVariable,
  type Slice,
  type SliceRequest,
} from '../grid/types.js';
import { axesOf, coordinateOf, type Axes } from './axes.js';
import {
  groupOf,
  isNumeric,
  lookUp,
  quantityIn,
  spansAt,
  wordsIn,
  type Dataset,
  type Variable,
} from './dataset.js';
import { readDimension } from './dimensions.js';
import { asOverview, curvedPlace, rasterOf, readAxis, sizeOf, straightPlace, type Place } from './rasters.js';
import { locationOn, topologyOf, triangulate, type Topology } from './ugrid.js';
import { INVALID_NOTE, readValues } from './values.js';

/** These attributes name variables that only say where the cells of others lie. */
const SUPPORTING = /^(bounds|climatology|edges|\w*coordinates|\w+_connectivity)$/;

type OnGrid = { variable: Variable; axes: Axes };
/** A mesh without values has no `variable`. */
type OnMesh = { variable?: Variable; topology: Topology };

export async function cfReader(dataset: Dataset, signal?: AbortSignal): Promise<GridReader> {
  const reader = new CfReader(dataset);
  await reader.list(signal);
  if (reader.variables.length > 0 || dataset.discover) return reader;
  const names = [...dataset.variables.keys()];
  const held = names.length > 0 ? ` It holds ${names.slice(0, 8).map(quote).join(', ')}.` : '';
  throw new Error(`it has no grid of numbers with two dimensions or more, and no UGRID mesh.${held}`);
}

class CfReader implements GridReader {
  variables: GridVariable[] = [];
  readonly discover?: GridReader['discover'];
  readonly #dataset: Dataset;
  readonly #found = new Map<string, OnGrid | OnMesh>();
  /** Coordinates and meshes, which all slices share. */
  readonly #cache = new PieceCache();

  constructor(dataset: Dataset) {
    this.#dataset = dataset;
    if (!dataset.discover) return;
    this.discover = async (names, signal) => {
      if (names.every((name) => this.#found.has(name))) return;
      await dataset.discover?.(names, signal);
      await this.list(signal);
    };
  }

  async list(signal?: AbortSignal): Promise<void> {
    const dataset = this.#dataset;
    const all = [...dataset.variables.values()];
    const topologies = all.flatMap((each) => topologyOf(dataset, each) ?? []);
    const supporting = new Set(
      all.flatMap((each) =>
        Object.keys(each.attributes)
          .filter((attribute) => SUPPORTING.test(attribute))
          .flatMap((attribute) => wordsIn(each, attribute).map((name) => lookUp(dataset, each, name))),
      ),
    );
    for (const variable of all) {
      if (!isNumeric(variable) || supporting.has(variable) || variable.shape.includes(0)) continue;
      const topology = topologies.find((each) => locationOn(each, variable));
      const isOnEdges = topologies.length > 0 && variable.attributes.location === 'edge';
      const axes = topology || isOnEdges ? undefined : axesOf(dataset, variable);
      if (topology) this.#found.set(variable.name, { variable, topology });
      else if (axes && !Object.values(axes.curved ?? {}).includes(variable))
        this.#found.set(variable.title ?? variable.name, { variable, axes });
    }
    for (const topology of topologies) this.#found.set(topology.name, { topology });
    const found = [...this.#found].sort(
      ([first, a], [second, b]) =>
        this.#interest(b) - this.#interest(a) || first.split('/').length - second.split('/').length,
    );
    this.variables = await Promise.all(found.map(([name, each]) => this.#describe(name, each, signal)));
  }

  async read(request: SliceRequest, task: TaskOptions): Promise<Slice> {
    const found = request.variables.map(({ name }) => this.#found.get(name) as OnGrid | OnMesh);
    const [first] = found;
    const meshOf = (each: OnGrid | OnMesh): string | undefined =>
      'topology' in each ? each.topology.name : undefined;
    if (found.some((each) => meshOf(each) !== meshOf(first)))
      throw new FileError('invalid-option', 'those variables do not lie on one mesh. Give each a layer.');
    if ('topology' in first) return this.#mesh(request, found as OnMesh[], task.signal);
    const rasters = (found as OnGrid[]).map((each) => this.#raster(each, request.indexes, task.signal));
    return sliceOf(request, await Promise.all(rasters), task);
  }

  /** Maps come before other arrays, and what changes with time or depth before masks and weights. */
  #interest(found: OnGrid | OnMesh): number {
    const { variable } = found;
    if (!variable) return 0;
    const isMap =
      'topology' in found ||
      found.axes.curved !== undefined ||
      AXES.every((axis) => coordinateOf(this.#dataset, variable, found.axes[axis]));
    return (isMap ? 3 : 1) + Number(variable.dimensions.length > ('topology' in found ? 1 : 2));
  }

  async #describe(name: string, found: OnGrid | OnMesh, signal?: AbortSignal): Promise<GridVariable> {
    const { variable } = found;
    if (!variable) return { name, step: 'trimesh', dimensions: [] };
    const drawn = 'axes' in found ? [found.axes.x, found.axes.y] : Object.values(found.topology.dimensions);
    const others = variable.dimensions.filter((each) => !drawn.includes(each));
    const dimensions = await Promise.all(others.map((each) => this.#dimension(variable, each, signal)));
    const common = { name, ...quantityIn(variable), dimensions };
    if ('topology' in found) return { ...common, step: 'trimesh' };
    const { axes } = found;
    const isRegular = !axes.curved && (await this.#straight(variable, axes, signal)).placement.isRegular;
    const size = sizeOf(variable, axes);
    return { ...common, step: isRegular ? 'regrid' : 'quadmesh', width: size.x, height: size.y };
  }

  /** Once for all variables of a group that have the dimension. */
  #along<T>(
    of: Variable,
    dimension: string,
    what: string,
    read: (signal: AbortSignal) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    const length = of.shape[of.dimensions.indexOf(dimension)];
    return this.#cache.get(
      `${what} ${groupOf(of.name)} ${dimension} ${length}`,
      read,
      () => 8 * length,
      signal,
    );
  }

  #dimension(of: Variable, name: string, signal?: AbortSignal): Promise<GridDimension> {
    return this.#along(of, name, 'values', (own) => readDimension(this.#dataset, of, name, own), signal);
  }

  async #straight(of: Variable, axes: Axes, signal?: AbortSignal): Promise<Place> {
    const drawn = [axes.x, axes.y].map((name) =>
      this.#along(of, name, 'axis', (own) => readAxis(this.#dataset, of, name, own), signal),
    );
    return straightPlace(this.#dataset, of, axes, await Promise.all(drawn));
  }

  async #raster(
    { variable, axes }: OnGrid,
    all: SliceRequest['indexes'],
    signal?: AbortSignal,
  ): Promise<Raster> {
    const dataset = this.#dataset;
    const indexes = Object.fromEntries(
      Object.entries(all).filter(([name]) => name !== axes.x && name !== axes.y),
    );
    const { curved } = axes;
    if (curved) {
      const key = JSON.stringify([curved.x.name, curved.y.name, spansAt(curved.x, indexes)]);
      const bytesOf = ({ placement: { size } }: Place): number => 16 * size.x * size.y;
      const place = await this.#cache.get(
        key,
        (own) => curvedPlace(dataset, curved, indexes, own),
        bytesOf,
        signal,
      );
      return rasterOf(dataset, variable, axes, indexes, [place]);
    }
    const levels = [variable, ...(variable.overviews ?? [])];
    const places = await Promise.all(levels.map((each) => this.#straight(each, axes, signal)));
    return rasterOf(
      dataset,
      variable,
      axes,
      indexes,
      places.map((place, i) => (i > 0 ? asOverview(place, places[0]) : place)),
    );
  }

  /** The first variable is also the column `z`, which `trimesh` draws by default. */
  async #mesh({ variables, indexes }: SliceRequest, found: OnMesh[], signal?: AbortSignal): Promise<Slice> {
    const dataset = this.#dataset;
    const [{ topology }] = found;
    const mesh = await this.#cache.get(
      `mesh ${topology.name}`,
      (own) => triangulate(dataset, topology, own),
      ({ faceOf, vertices }) => 16 * (faceOf.length + vertices.x.length),
      signal,
    );
    const [vertices, triangles, columns] = [
      { ...mesh.vertices },
      { ...mesh.triangles },
      { ...mesh.about.columns },
    ];
    let note: string | undefined;
    for (const [i, { variable }] of found.entries()) {
      if (!variable) continue;
      const values = await readValues(
        dataset,
        variable,
        spansAt(variable, indexes),
        signal,
        () => (note = INVALID_NOTE),
      );
      const isOnNodes = locationOn(topology, variable) === 'node';
      const column = isOnNodes ? values : Float64Array.from(mesh.faceOf, (face) => values[face]);
      for (const name of [...(i === 0 ? ['z'] : []), ...(found.length > 1 ? [variable.name] : [])]) {
        (isOnNodes ? vertices : triangles)[name] = column;
        columns[name] = quantityOf(variables[i]);
      }
    }
    return { vertices, triangles, about: { ...mesh.about, columns, note } };
  }
}

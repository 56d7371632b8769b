// A Zarr store of version 2 or 3 as a dataset.
import { isRecord } from '../../core/util.js';
import { baseName, groupOf, wordsIn, type Dataset, type Variable } from '../cf/dataset.js';
import { PieceCache } from '../grid/cache.js';
import { variableOf } from './arrays.js';
import { Hierarchy, joined, recordIn, type Node } from './metadata.js';
import type { Store } from './stores.js';

/** The attributes that name other arrays which a variable needs. */
const REFERENCES = ['coordinates', 'grid_mapping', 'mesh', 'node_coordinates', 'face_node_connectivity'];

interface Pyramid {
  /** The paths of its levels, which are all groups or all arrays. */
  levels: string[];
  axes?: string[];
}

const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** A group's `multiscales`, as OME-Zarr and ndpyramid write them, or with a `layout` as the Zarr convention has it. */
function pyramidIn(group: string, { attributes }: Node): Pyramid | undefined {
  const [first] = [recordIn(attributes.ome).multiscales ?? attributes.multiscales].flat();
  if (!isRecord(first)) return undefined;
  const paths = listIn(first.datasets ?? first.layout).map(
    (each) => recordIn(each).path ?? recordIn(each).asset,
  );
  const axes = listIn(first.axes).map((axis) => String(recordIn(axis).name ?? axis));
  return {
    levels: paths.flatMap((path) => (typeof path === 'string' ? joined(group, path) : [])),
    axes: axes.length > 0 ? axes : undefined,
  };
}

const cellsOf = ({ shape }: Variable): number => shape.reduce((all, length) => all * length, 1);

/** Of the arrays of one name in a pyramid's levels, the largest stands for all, and has the others as its overviews. */
function joinLevels(variables: Map<string, Variable>, group: string, { levels }: Pyramid): void {
  const byName = new Map<string, Variable[]>();
  for (const variable of variables.values()) {
    const isLevel = levels.includes(variable.name);
    if (variable.shape.length < 2 || !(isLevel || levels.includes(groupOf(variable.name).slice(0, -1))))
      continue;
    const name = isLevel ? group || 'value' : joined(group, baseName(variable.name));
    byName.set(name, [...(byName.get(name) ?? []), variable]);
  }
  for (const [title, all] of byName) {
    const [full, ...coarser] = all.sort((a, b) => cellsOf(b) - cellsOf(a));
    // A level that is coarser in depth too would need other indexes.
    const fits = ({ dimensions, shape }: Variable): boolean =>
      dimensions.join() === full.dimensions.join() &&
      shape.filter((length, i) => length !== full.shape[i]).length <= 2;
    for (const { name } of coarser) variables.delete(name);
    variables.set(full.name, { ...full, title, overviews: coarser.filter(fits) });
  }
}

export async function openZarr(store: Store, signal?: AbortSignal): Promise<Dataset> {
  const hierarchy = new Hierarchy(store);
  await hierarchy.open(signal);
  const cache = new PieceCache();
  const pyramids = new Map(
    [...hierarchy.nodes].flatMap(([path, node]) => {
      const pyramid = pyramidIn(path, node);
      return pyramid ? [[path, pyramid] as const] : [];
    }),
  );
  const arrays = new Map<string, Variable>();

  /** With those that it refers to, which only a store that cannot be listed has yet to find. */
  async function add(path: string, addSignal?: AbortSignal, seen = new Set<string>()): Promise<void> {
    if (seen.has(path)) return;
    seen.add(path);
    const node = await hierarchy.find(path, addSignal);
    const axes = [...pyramids.values()].find(({ levels }) => levels.includes(path))?.axes;
    const variable = arrays.get(path) ?? (node?.array && (await variableOf(store, path, node, cache, axes)));
    if (!variable) return;
    arrays.set(path, variable);
    if (hierarchy.isComplete) return;
    const names = [
      ...variable.dimensions,
      ...REFERENCES.flatMap((attribute) => wordsIn(variable, attribute)),
    ];
    await Promise.all(names.map((name) => add(groupOf(path) + name, addSignal, seen)));
  }

  const dataset: Dataset = { variables: new Map() };
  const addAll = async (paths: string[], addSignal?: AbortSignal): Promise<void> => {
    for (const path of paths) await add(path, addSignal);
    dataset.variables = new Map([...arrays.values()].map((variable) => [variable.name, variable]));
    for (const [group, pyramid] of pyramids) joinLevels(dataset.variables, group, pyramid);
  };
  const levels = hierarchy.isComplete ? [] : (pyramids.get('')?.levels ?? []);
  await addAll([...hierarchy.nodes.keys(), ...levels], signal);
  if (!hierarchy.isComplete)
    dataset.discover = (names, ownSignal) =>
      addAll(
        names.flatMap((name) => [name, ...levels.map((level) => joined(level, name))]),
        ownSignal,
      );
  return dataset;
}

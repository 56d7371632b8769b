// Meshes as the UGRID conventions describe them.
import earcut from 'earcut';
import type { About } from '../../core/about.js';
import { quote } from '../../core/errors.js';
import { nearestTurn } from '../../core/longitudes.js';
import type { Columns } from '../grid/types.js';
import { crsOf, isDegrees } from './axes.js';
import {
  lookUp,
  numbersIn,
  quantityIn,
  spansAt,
  textIn,
  wordsIn,
  type Dataset,
  type Variable,
} from './dataset.js';
import { readCoordinates, readValues, transposed, type Floats } from './values.js';

export interface Topology {
  name: string;
  x: Variable;
  y: Variable;
  faces: Variable;
  /** The dimension that counts each. */
  dimensions: Record<'node' | 'face', string>;
}

export interface Triangulation {
  vertices: Columns;
  triangles: Columns;
  /** The face that each triangle is a part of. */
  faceOf: Int32Array;
  about: About;
}

/** Undefined unless the variable describes a mesh with faces. */
export function topologyOf(dataset: Dataset, mesh: Variable): Topology | undefined {
  if (!textIn(mesh, 'face_node_connectivity')) return undefined;
  const named = (attribute: string, count: number): Variable[] => {
    const found = wordsIn(mesh, attribute).flatMap((name) => lookUp(dataset, mesh, name) ?? []);
    if (found.length >= count) return found;
    throw new Error(`it lacks the ${attribute} of its mesh ${quote(mesh.name)}.`);
  };
  const [faces] = named('face_node_connectivity', 1);
  const [first, second] = named('node_coordinates', 2);
  const isSwapped = isDegrees(first, 'y') || textIn(first, 'standard_name') === 'projection_y_coordinate';
  const [x, y] = isSwapped ? [second, first] : [first, second];
  if (faces.shape.length !== 2 || x.shape.length !== 1 || x.shape.join() !== y.shape.join())
    throw new Error(`the nodes or the faces of its mesh ${quote(mesh.name)} have the wrong shape.`);
  const face =
    faces.dimensions.find((name) => name === textIn(mesh, 'face_dimension')) ?? faces.dimensions[0];
  return { name: mesh.name, x, y, faces, dimensions: { node: x.dimensions[0], face } };
}

/** Where a variable's values lie on a mesh, if they lie on its nodes or its faces. */
export function locationOn({ dimensions }: Topology, variable: Variable): 'node' | 'face' | undefined {
  return (['node', 'face'] as const).find((location) => variable.dimensions.includes(dimensions[location]));
}

/** A face's nodes, three for each of its triangles. Faces need not be convex. */
function trianglesIn(nodes: number[], xs: Floats, ys: Floats, wraps: boolean): number[] {
  if (nodes.length === 3) return nodes;
  const xOf = (node: number): number => (wraps ? nearestTurn(xs[node], xs[nodes[0]]) : xs[node]);
  return earcut(nodes.flatMap((node) => [xOf(node), ys[node]])).map((corner) => nodes[corner]);
}

export async function triangulate(
  dataset: Dataset,
  { name, x, y, faces, dimensions }: Topology,
  signal?: AbortSignal,
): Promise<Triangulation> {
  const [xs, ys] = await Promise.all([x, y].map((each) => readCoordinates(each, signal)));
  const stored = await readValues(dataset, faces, spansAt(faces), signal);
  const isByFace = faces.dimensions[0] === dimensions.face;
  const table = isByFace ? stored : transposed(stored, faces.shape[1]);
  const width = faces.shape[isByFace ? 1 : 0];
  const [start = 0] = numbersIn(faces, 'start_index');
  const crs = crsOf(dataset, x, x, y);

  const corners: number[] = [];
  const faceOf: number[] = [];
  for (let face = 0; face * width < table.length; face++) {
    // A face with fewer corners is padded with a fill value, or with a negative number that is not declared as one.
    const given = [...table.subarray(face * width, (face + 1) * width)].filter((node) => node >= 0);
    const nodes = given.map((node) => node - start);
    const stray = nodes.find((node) => !(Number.isInteger(node) && node >= 0 && node < xs.length));
    if (stray !== undefined)
      throw new Error(
        `face ${face} of ${quote(name)} uses node ${stray + start}, but by its start_index the nodes are ${start} to ${xs.length - 1 + start}.`,
      );
    if (nodes.length < 3) continue;
    const own = trianglesIn(nodes, xs, ys, crs?.units === 'degrees');
    corners.push(...own);
    for (let i = 0; i < own.length; i += 3) faceOf.push(face);
  }
  const [v0, v1, v2] = [0, 1, 2].map((corner) => Int32Array.from(faceOf, (_, i) => corners[3 * i + corner]));
  return {
    vertices: { x: xs, y: ys },
    triangles: { v0, v1, v2 },
    faceOf: Int32Array.from(faceOf),
    about: { columns: { x: quantityIn(x), y: quantityIn(y) }, ...(crs && { crs }) },
  };
}

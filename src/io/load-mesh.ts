import type { Table } from 'apache-arrow';
import type { TaskOptions } from '../core/task.js';
import { decodeFile } from './decode-file.js';
import { fetchAndDecode, type FileSource } from './source.js';

/** `vertices` has id, x, y and z. `triangles` has id, material, and v0, v1 and v2: row numbers in `vertices`. */
export interface Mesh {
  vertices: Table;
  triangles: Table;
}

/** Reads a .3dm or .2dm mesh. */
export function loadMesh(source: FileSource, options: TaskOptions = {}): Promise<Mesh> {
  return fetchAndDecode('loadMesh', source, options, (bytes) => readMesh(bytes, options));
}

export async function readMesh(bytes: Uint8Array, options: TaskOptions): Promise<Mesh> {
  const [vertices, triangles] = await decodeFile('3dm', bytes, {}, options);
  return { vertices, triangles };
}

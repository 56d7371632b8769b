import { tableFromArrays, type Table } from 'apache-arrow';
import { quote } from '../../core/errors.js';
import type { TaskOptions } from '../../core/task.js';
import { reportAndPause } from '../source.js';
import { TextFile } from '../text/text.js';

const LINES_PER_PAUSE = 50_000;
/** Which of an element's nodes are its corners. Quadratic ones have a node between each two, and E9Q one in the middle. */
const CORNERS: Record<string, number[]> = {
  E3T: [0, 1, 2],
  E6T: [0, 2, 4],
  E4Q: [0, 1, 2, 3],
  E8Q: [0, 2, 4, 6],
  E9Q: [0, 2, 4, 6],
};
/** These are solids, and skipping them would leave holes. Every other card, such as MESH2D or NS, says nothing about the surface. */
const OTHER_ELEMENTS = /^E(4T|5P|6W|8H)$/;

const isId = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < 2 ** 31;
// Fortran writes 1.5D+02.
const toNumber = (word = ''): number => (word ? Number(word) || Number(word.replace(/d/i, 'e')) : NaN);

/** The vertices, and the triangles. */
export async function read3dm(bytes: Uint8Array, options: TaskOptions): Promise<Table[]> {
  if (bytes.length === 0) throw new Error('it is empty.');
  const text = new TextFile(bytes).whole();
  const nodes = { id: [] as number[], x: [] as number[], y: [] as number[], z: [] as number[] };
  const cells = {
    id: [] as number[],
    material: [] as number[],
    line: [] as number[],
    corners: [] as number[],
  };
  const rowOfNode = new Map<number, number>();

  for (let start = 0, line = 1; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length;
    const content = text
      .slice(start, end)
      .replace(/[#!].*/, '')
      .trim();
    start = end;
    const [name, ...words] = content.split(/\s+/);
    const card = name.toUpperCase();
    const fail = (problem: string): never => {
      const hint = text[end - 1] === '\n' ? '' : ' The file ends there, so it may have been cut short.';
      throw new Error(`line ${line} ${problem}: ${quote(content)}.${hint}`);
    };
    if (card === 'ND') {
      const [id, x, y, z] = [0, 1, 2, 3].map((i) => toNumber(words[i]));
      if (!isId(id) || !Number.isFinite(x + y) || (Number.isNaN(z) && !/^nan$/i.test(words[3])))
        fail('should be "ND id x y z"');
      if (rowOfNode.has(id)) fail(`repeats node ${id}`);
      rowOfNode.set(id, nodes.id.length);
      nodes.id.push(id);
      nodes.x.push(x);
      nodes.y.push(y);
      nodes.z.push(z);
    } else if (Object.hasOwn(CORNERS, card)) {
      const count = Number(card[1]);
      const [id, ...numbers] = Array.from({ length: count + 2 }, (_, i) =>
        toNumber(words[i] ?? (i > count ? '0' : '')),
      );
      if (![id, ...numbers].every(isId))
        fail(`should be "${card} id ${'a b c d e f g h i'.slice(0, 2 * count - 1)} material"`);
      const corners = CORNERS[card].map((node) => numbers[node]);
      for (let last = 2; last < corners.length; last++) {
        cells.id.push(id);
        cells.material.push(numbers[count]);
        cells.line.push(line);
        cells.corners.push(corners[0], corners[last - 1], corners[last]);
      }
    } else if (OTHER_ELEMENTS.test(card)) {
      fail('is a solid element, and only triangles and quadrilaterals can be drawn');
    }
    if (line % LINES_PER_PAUSE === 0) await reportAndPause(options, start, text.length);
  }
  if (cells.id.length === 0)
    throw new Error('it has no "E3T id a b c material" lines, so it is not a triangle mesh.');

  const [v0, v1, v2] = [0, 1, 2].map((corner) =>
    Int32Array.from(cells.line, (line, i) => {
      const row = rowOfNode.get(cells.corners[3 * i + corner]);
      if (row !== undefined) return row;
      throw new Error(
        `line ${line} uses node ${cells.corners[3 * i + corner]}, which no ND line defines. The file may have been cut short.`,
      );
    }),
  );
  await reportAndPause(options, text.length, text.length);
  const [x, y, z] = [nodes.x, nodes.y, nodes.z].map((values) => new Float64Array(values));
  return [
    tableFromArrays({ id: new Int32Array(nodes.id), x, y, z }),
    tableFromArrays({ id: new Int32Array(cells.id), v0, v1, v2, material: new Int32Array(cells.material) }),
  ];
}

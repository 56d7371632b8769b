import { expect, test } from 'vitest';
import { loadAny } from '../../src/io/load-any.js';
import { loadMesh } from '../../src/io/load-mesh.js';

const TEXT = `MESH2D
E3T 1 1 2 7 4
E4Q 5 2 9 8 7 2
ND 7 0.0 1.0 -3.5
ND 1 0 0 -1
ND 2 1.0e0 0 -2.0D+00
ND 8 1 1 0
ND 9 2 0 0
NS 1 2 -9
`;

const columnsOf = (table) =>
  Object.fromEntries(table.schema.names.map((name) => [name, [...table.getChild(name)]]));

test.each([
  ['as written', TEXT],
  [
    'with a mark, tabs, comments and CR LF',
    `\ufeff# survey\n${TEXT.toLowerCase().replaceAll(' ', '\t ')}`.replaceAll('\n', '\r\n'),
  ],
])('ids with gaps become row numbers, %s', async (_, text) => {
  const { vertices, triangles } = await loadMesh(Buffer.from(text));
  expect(columnsOf(vertices)).toEqual({
    id: [7, 1, 2, 8, 9],
    x: [0, 0, 1, 1, 2],
    y: [1, 0, 0, 1, 0],
    z: [-3.5, -1, -2, 0, 0],
  });
  expect(columnsOf(triangles)).toEqual({
    id: [1, 5, 5],
    v0: [1, 2, 2],
    v1: [2, 4, 3],
    v2: [0, 3, 0],
    material: [4, 2, 2],
  });
});

test.each([
  [TEXT.replace('ND 8 1 1 0\n', ''), 'line 3 uses node 8, which no ND line defines'],
  [TEXT.replace('ND 8', 'ND 1'), 'line 7 repeats node 1'],
  [TEXT.replace('-3.5', '-3,5'), 'line 4 should be "ND id x y z"'],
  [TEXT.replace('1 1 2 7 4', '1 1 2'), 'line 2 should be "E3T id a b c material"'],
  [TEXT.replace('E4Q', 'E4T'), 'line 3 is a solid element'],
  ['x,y\n1,2', 'not a triangle mesh'],
])('a fault names its line: %#', async (text, message) => {
  await expect(loadMesh(Buffer.from(text))).rejects.toMatchObject({
    code: 'bad-file',
    message: expect.stringContaining(message),
  });
});

test('a src is told to be a mesh by its content, and a table of North Dakota is none', async () => {
  for (const text of [TEXT, TEXT.replace('MESH2D', 'Survey of the bay')])
    expect((await loadAny(Buffer.from(text), {})).triangles.numRows).toBe(3);
  const states = 'state\tyear\ta\tb\tc\nND\t2001\t1\t2\t3\nSD\t2001\t1\t2\t3\n';
  expect((await loadAny(Buffer.from(states), {})).numRows).toBe(2);
});

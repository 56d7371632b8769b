import { shortWay } from '../../../core/longitudes.js';
import { derive } from '../../../core/derived.js';
import { Numbers } from '../../../core/table/numbers.js';
import { PixelfoldError } from '../../../core/errors.js';
import { drawnValues } from '../../../core/cell-values.js';
import { cellCoordinates, cellTable, type CellAxis } from '../../../core/cells.js';
import type { HostGrid, HostGrids } from '../../../core/input.js';
import { TRANSFORMS, type Scale } from '../../../core/view.js';
import type { Dimension } from '../../../core/dimensions.js';
import type { Glyph, Primitives, Scales } from '../glyph.js';
import { toScale } from '../straighten.js';
import { shapePrimitives } from './polygons.js';

/** Each cell is a row. With several grids, each is a column, and the first gives the coordinates. */
export function quadmeshGlyph(input: HostGrid | HostGrids): Glyph {
  const { key } = input;
  const grids = input.kind === 'grid' ? { value: input } : input.grids;
  const [[name, grid]] = Object.entries(grids);
  for (const [other, { width, height, depth }] of Object.entries(grids)) {
    if (depth === 1 && width === grid.width && height === grid.height) continue;
    throw new PixelfoldError(
      'invalid-input',
      `quadmesh: "${other}" must be ${grid.width} × ${grid.height} with one layer.`,
    );
  }
  const axes = { x: cellCoordinates(grid, 'x'), y: cellCoordinates(grid, 'y') };
  const sources = [grid.data, axes.x.values, axes.y.values];
  const dimension = (axis: CellAxis): Dimension => ({
    label: '',
    time: axis.time,
    bounds: (scale) => [
      derive([axis.values], `bounds ${scale}`, () => {
        const edges = edgesOnScale(axis, scale).map((edge) => TRANSFORMS[scale].inverse(edge));
        return axis.centred ? new Numbers(edges).extent : axis.values.extent;
      }),
    ],
  });
  return {
    table: cellTable(grids, `${key} drawn`, drawnValues),
    dimensions: { x: dimension(axes.x), y: dimension(axes.y) },
    defaultValue: name,
    primitives: (scales) =>
      derive(sources, `cells ${grid.width} ${scales.xScale} ${scales.yScale} ${scales.wrap === true}`, () =>
        toCells(grid, axes, scales),
      ),
  };
}

/** Edges lie halfway between centres, on the axis's scale, and the outer ones mirror their neighbours. */
function edgesOnScale(
  { values, centred, columns, rows }: CellAxis,
  scale: Scale,
  wrap = false,
): Float64Array {
  const scaled = new Float64Array(values.values).map((value) => toScale(value, scale));
  if (!centred) return scaled;
  const between = (at: (i: number) => number, count: number, i: number): number => {
    if (count === 1) return at(0) + (values.length === 1 ? i - 0.5 : 0);
    const beside = (own: number, other: number): number => (wrap ? shortWay(at(own), at(other)) : at(other));
    if (i === 0) return 1.5 * at(0) - 0.5 * beside(0, 1);
    if (i === count) return 1.5 * at(i - 1) - 0.5 * beside(i - 1, i - 2);
    return (at(i - 1) + beside(i - 1, i)) / 2;
  };
  if (rows === undefined)
    return new Float64Array(columns + 1).map((_, i) => between((k) => scaled[k], columns, i));
  return new Float64Array((columns + 1) * (rows + 1)).map((_, i) => {
    const alongRow = (row: number): number =>
      between((k) => scaled[row * columns + k], columns, i % (columns + 1));
    return between(alongRow, rows, Math.floor(i / (columns + 1)));
  });
}

function toCells(
  { width, height }: HostGrid,
  axes: Record<'x' | 'y', CellAxis>,
  { xScale, yScale, wrap }: Scales,
): Primitives[] {
  const [xs, ys] = [edgesOnScale(axes.x, xScale, wrap), edgesOnScale(axes.y, yScale)];
  const cells = width * height;
  /** A corner's x, as it lies from its cell's first corner. */
  const cornerX = (first: number, own: number): number => (wrap ? shortWay(first, own) : own);
  if (axes.x.rows === undefined && axes.y.rows === undefined) {
    const x = new Float64Array(2 * cells).map((_, i) =>
      cornerX(xs[(i >> 1) % width], xs[((i >> 1) % width) + (i & 1)]),
    );
    const y = new Float64Array(2 * cells).map((_, i) => ys[Math.floor(i / (2 * width)) + (i & 1)]);
    return [{ kind: 'rectangles', keepsThin: false, x: new Numbers(x), y: new Numbers(y), scaled: true }];
  }

  const ownX = (node: number): number => xs[axes.x.rows === undefined ? node % (width + 1) : node];
  let firstX = 0;
  const xAt = (node: number): number => cornerX(firstX, ownX(node));
  const yAt = (node: number): number => ys[axes.y.rows === undefined ? Math.floor(node / (width + 1)) : node];
  const turn = (a: number, b: number, c: number): number =>
    (xAt(b) - xAt(a)) * (yAt(c) - yAt(a)) - (yAt(b) - yAt(a)) * (xAt(c) - xAt(a));
  const [x, y] = [0, 1].map(() => new Float64Array(6 * cells).fill(NaN));
  const centres = [0, 1].map(() => new Float64Array(cells).fill(NaN));
  for (let cell = 0; cell < cells; cell++) {
    const a = cell + Math.floor(cell / width);
    const [b, c, d] = [a + 1, a + width + 2, a + width + 1];
    firstX = ownX(a);
    const sides = turn(a, b, c) * turn(a, c, d);
    if (Number.isNaN(sides)) continue;
    // In a cell that is not convex, only one diagonal lies inside.
    (sides >= 0 ? [a, b, c, a, c, d] : [b, c, d, b, d, a]).forEach((node, i) => {
      x[6 * cell + i] = xAt(node);
      y[6 * cell + i] = yAt(node);
    });
    [xAt, yAt].forEach((at, axis) => (centres[axis][cell] = (at(a) + at(b) + at(c) + at(d)) / 4));
  }
  return shapePrimitives(
    [x, y],
    new Uint32Array(2 * cells).map((_, i) => i >> 1),
    centres,
  );
}

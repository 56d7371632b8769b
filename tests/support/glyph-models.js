// The rules for lines and shapes in plain float64. Each model gives, for every pixel, the rows that reach it.
import { bin, position } from './model.js';

const emptyPixels = (view) => Array.from({ length: view.width * view.height }, () => []);
const isVertex = (vertex) => vertex !== undefined && Number.isFinite(vertex.x) && Number.isFinite(vertex.y);
const ascending = (range) => [Math.min(...range), Math.max(...range)];

/** Calls `visit` with each pixel's index, and its centre counted from the low end of each axis. */
function forEachCentre(view, visit) {
  for (let j = 0; j < view.height; j++)
    for (let i = 0; i < view.width; i++) visit(indexOf(view, i, j), i + 0.5, j + 0.5);
}

function indexOf({ width, height, xRange, yRange }, i, j) {
  return (yRange[0] > yRange[1] ? height - 1 - j : j) * width + (xRange[0] > xRange[1] ? width - 1 - i : i);
}

const onScreen = (view, { x, y }) => ({
  x: position(x, view.width, view.xRange, view.xScale),
  y: position(y, view.height, view.yRange, view.yScale),
});

/** The part of a segment inside some ranges, as fractions of it. */
function visiblePart(a, b, ranges) {
  let [from, to] = [0, 1];
  for (const [axis, [low, high]] of Object.entries(ranges)) {
    if (Math.max(a[axis], b[axis]) < low || Math.min(a[axis], b[axis]) > high) return undefined;
    if (a[axis] === b[axis]) continue;
    const crossings = [low, high].map((bound) => (bound - a[axis]) / (b[axis] - a[axis]));
    [from, to] = [Math.max(from, Math.min(...crossings)), Math.min(to, Math.max(...crossings))];
  }
  return from <= to ? [from, to] : undefined;
}

const between = (a, b, t) => (t === 0 ? a : t === 1 ? b : a + t * (b - a));

/** Nearest, with halves going onward only if the major axis increases. */
const advance = (rise, k, run) =>
  Math.sign(rise) *
  (run < 0
    ? Math.ceil((Math.abs(rise) * k) / -run - 0.5)
    : Math.floor((Math.abs(rise) * k) / (run || 1) + 0.5));

/** `vertices` are `{ x, y, row }`. */
export function lineRows(vertices, view) {
  const pixels = emptyPixels(view);
  const ranges = { x: ascending(view.xRange), y: ascending(view.yRange) };
  vertices.forEach((a, n) => {
    const b = vertices[n + 1];
    const part = isVertex(a) && isVertex(b) && visiblePart(a, b, ranges);
    if (!part) return;
    const binAt = (t, axis, size) => {
      const [low, high] = ranges[axis];
      return bin(
        Math.min(Math.max(between(a[axis], b[axis], t), low), high),
        size,
        ranges[axis],
        view[`${axis}Scale`],
      );
    };
    const [[i0, j0], [i1, j1]] = part.map((t) => [binAt(t, 'x', view.width), binAt(t, 'y', view.height)]);
    const run = Math.abs(i1 - i0) >= Math.abs(j1 - j0) ? i1 - i0 : j1 - j0;
    const withFirst = part[0] > 0 || !isVertex(vertices[n - 1]) || (run === 0 && part[1] === 1);
    for (let k = withFirst ? 0 : 1; k <= Math.abs(run); k++) {
      pixels[indexOf(view, i0 + advance(i1 - i0, k, run), j0 + advance(j1 - j0, k, run))].push(a.row);
    }
  });
  return pixels;
}

/** `vertices` are `{ x, y, base, row }`, on linear axes. */
export function areaRows(vertices, view, includesBase) {
  const pixels = emptyPixels(view);
  const [xRange, [bottom, top]] = [view.xRange, view.yRange].map(ascending);
  const binned = (value, size, range) => {
    const index = Math.trunc(position(value, size, range));
    return index === size ? size - 1 : index;
  };
  vertices.forEach((a, n) => {
    const b = vertices[n + 1];
    const part = isVertex(a) && isVertex(b) && visiblePart(a, b, { x: xRange });
    if (!part || Math.min(a.y, b.y, a.base, b.base) > top || Math.max(a.y, b.y, a.base, b.base) < bottom)
      return;
    const [i0, i1] = part.map((t) => binned(between(a.x, b.x, t), view.width, xRange));
    const rowAt = (key, k) => {
      const [j0, j1] = part.map((t) => binned(between(a[key], b[key], t), view.height, view.yRange));
      return j0 + advance(j1 - j0, k, i1 - i0);
    };
    const length = Math.abs(i1 - i0) || Number(part[0] === 0 && part[1] === 1);
    for (let k = part[0] > 0 || !isVertex(vertices[n - 1]) ? 0 : 1; k <= length; k++) {
      const [curve, base] = [rowAt('y', k), rowAt('base', k)];
      for (
        let j = Math.max(Math.min(curve, base), 0);
        j <= Math.min(Math.max(curve, base), view.height - 1);
        j++
      ) {
        if (includesBase || j !== base) pixels[indexOf(view, i0 + Math.sign(i1 - i0) * k, j)].push(a.row);
      }
    }
  });
  return pixels;
}

/** For each pixel, `{ row, line, coverage, share }` of each segment that reaches it. `share` counts joins once. */
export function smoothSamples(vertices, view, width) {
  const pixels = emptyPixels(view);
  const cover = (distance) =>
    Math.min(Math.max((Math.max(width, 1) + 1) / 2 - distance, 0), 1) * Math.min(width, 1);
  const measure = (from, to, x, y) => {
    const [a, b] = [from, to].map((vertex) => onScreen(view, vertex));
    const length = Math.hypot(b.x - a.x, b.y - a.y);
    const along = ((x - a.x) * (b.x - a.x) + (y - a.y) * (b.y - a.y)) / length;
    const across = ((x - a.x) * (b.y - a.y) - (y - a.y) * (b.x - a.x)) / length;
    return {
      before: along < 0,
      after: along > length,
      coverage: cover(Math.hypot(across, Math.max(-along, along - length, 0))),
    };
  };
  vertices.forEach((a, n) => {
    if (!isVertex(a) || !isVertex(vertices[n + 1])) return;
    forEachCentre(view, (pixel, x, y) => {
      const { before, after, coverage } = measure(a, vertices[n + 1], x, y);
      const previous = isVertex(vertices[n - 1]) && measure(vertices[n - 1], a, x, y);
      const given =
        !before && !after && previous && !previous.before && !previous.after ? previous.coverage : 0;
      const owned = before ? !previous || previous.after : !after || !isVertex(vertices[n + 2]);
      if (coverage > 0)
        pixels[pixel].push({
          row: a.row,
          line: a.line,
          coverage,
          share: owned ? Math.max(coverage - given, 0) : 0,
          given,
        });
    });
  });
  return pixels;
}

function contains(rings, x, y) {
  let inside = false;
  for (const ring of rings) {
    ring.forEach((a, n) => {
      const b = ring[(n + 1) % ring.length];
      if (a.y > y !== b.y > y && x > a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y)) inside = !inside;
    });
  }
  return inside;
}

/** `shapes` are lists of rings of `{ x, y }`. `otherwise` gives the point for one that holds no centre, if any. */
export function shapeRows(shapes, view, otherwise) {
  const pixels = emptyPixels(view);
  shapes.forEach((shape, row) => {
    const rings = shape.map((ring) => ring.map((vertex) => onScreen(view, vertex)));
    let covered = false;
    forEachCentre(view, (pixel, x, y) => contains(rings, x, y) && (covered = pixels[pixel].push(row)));
    const point = otherwise?.(rings[0], covered);
    const [i, j] = [point?.x, point?.y].map(Math.floor);
    if (i >= 0 && j >= 0 && i < view.width && j < view.height) pixels[indexOf(view, i, j)].push(row);
  });
  return pixels;
}

/** For a mesh: a triangle wholly inside one pixel reaches it, once. */
export function insideOnePixel([a, b, c], covered) {
  const same = (axis) =>
    Math.floor(a[axis]) === Math.floor(b[axis]) && Math.floor(a[axis]) === Math.floor(c[axis]);
  return !covered && same('x') && same('y') ? a : undefined;
}

export function boxCentre(ring, covered) {
  const middle = (axis) => ascending(ring.map((vertex) => vertex[axis])).reduce((a, b) => a + b) / 2;
  return covered ? undefined : { x: middle('x'), y: middle('y') };
}

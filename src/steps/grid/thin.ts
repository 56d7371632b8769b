// Which of a field's nodes a view needs.
import { binningsOf } from '../../core/binning.js';
import { derive } from '../../core/derived.js';
import { shiftsOf, viewOfCopy } from '../../core/longitudes.js';
import { Numbers, type Extent, type Floats } from '../../core/table/numbers.js';
import { pixelOf, type FullView } from '../../core/view.js';
import { placeOf, type Nodes } from './field.js';

/** Columns or rows from `first` up to `end`, `step` at a time. */
export interface Stretch {
  first: number;
  end: number;
  step: number;
}

/** The columns and the rows that reach into a view, with one more at each end, and the pixels from one to the next. */
function inView(
  { layout, width, height, xs, ys }: Nodes,
  view: FullView,
): (Omit<Stretch, 'step'> & { pitch: number })[] {
  const axes = binningsOf(view);
  const found = [0, 1].map(() => ({ first: Infinity, last: -Infinity }));
  const note = (axis: number, i: number): void => {
    found[axis] = { first: Math.min(found[axis].first, i), last: Math.max(found[axis].last, i) };
  };
  const reaches = (axis: number, ...ends: number[]): boolean =>
    Math.max(...ends) >= axes[axis].low && Math.min(...ends) <= axes[axis].high;
  if (layout === 'straight') {
    [xs, ys].forEach((values, axis) =>
      values.forEach((value, i) => reaches(axis, value, values[i + 1] ?? value) && note(axis, i)),
    );
  } else {
    for (let node = 0; node < xs.length; node++) {
      const corners = (values: Floats): number[] =>
        [0, 1, width, width + 1].map((step) => values[node + step] ?? values[node]);
      const isLast = node % width === width - 1;
      if (isLast || !reaches(0, ...corners(xs)) || !reaches(1, ...corners(ys))) continue;
      note(0, node % width);
      note(1, Math.floor(node / width));
    }
  }
  return [width, height].map((count, axis) => {
    const first = Math.max(found[axis].first - 1, 0);
    const end = Math.min(found[axis].last + 3, count);
    if (!(first < end)) return { first: 0, end: 0, pitch: 1 };
    const [from, to] = [first, end - 1].map((i) => axes[axis].positionOf((axis ? ys : xs)[i]));
    const length =
      layout === 'straight' && Number.isFinite(to - from) ? Math.abs(to - from) : axes[axis].bins;
    return { first, end, pitch: end - first > 1 ? length / (end - first - 1) : Infinity };
  });
}

/** Blocks of nodes that are about `pixels` apart. They keep their places as the view pans. */
export function blocksFor(nodes: Nodes, view: FullView, pixels: number): Stretch[] {
  return inView(nodes, view).map(({ first, end, pitch }) => {
    const step = Math.max(1, Math.min(Math.floor(pixels / pitch), end - first));
    return { first: first - (first % step), end, step };
  });
}

/** Each block as one node, with the mean of its values and of its places. */
export function coarsen(
  nodes: Nodes,
  values: Floats,
  [columns, rows]: Stretch[],
): { nodes: Nodes; values: Floats } {
  const [width, height] = [columns, rows].map(({ first, end, step }) => Math.ceil((end - first) / step));
  const mean = (source: Floats, across: Stretch, down: Stretch, stride: number): Float64Array => {
    const count = Math.ceil((across.end - across.first) / across.step);
    const sums = new Float64Array(count * Math.ceil((down.end - down.first) / down.step));
    const counts = new Uint32Array(sums.length);
    for (let row = down.first; row < down.end; row++) {
      const start = count * Math.floor((row - down.first) / down.step);
      for (let column = across.first; column < across.end; column++) {
        const value = source[row * stride + column];
        const block = start + (((column - across.first) / across.step) | 0);
        if (value - value !== 0) continue;
        sums[block] += value;
        counts[block]++;
      }
    }
    return sums.map((sum, block) => sum / counts[block]);
  };
  const whole = (source: Floats): Float64Array => mean(source, columns, rows, nodes.width);
  const along = (source: Floats, stretch: Stretch): Float64Array =>
    mean(source, stretch, { first: 0, end: 1, step: 1 }, 0);
  const [xs, ys] =
    nodes.layout === 'straight'
      ? [along(nodes.xs, columns), along(nodes.ys, rows)]
      : [whole(nodes.xs), whole(nodes.ys)];
  return { nodes: { layout: nodes.layout, width, height, xs, ys }, values: whole(values) };
}

export interface Anchors {
  anchors: { node: number; x: number; y: number }[];
  /** The pixels between neighbours, and so the room that each has. */
  room: number;
}

export const extentOfNodes = ({ xs }: Nodes): Extent => derive([xs], 'extent', () => new Numbers(xs).extent);

/** Nodes at least about `spacing` pixels apart, which stay the same as the view pans. Those of a lattice come row by row. */
export function anchorsFor(nodes: Nodes, view: FullView, spacing: number): Anchors {
  const copies = shiftsOf(view, () => extentOfNodes(nodes)).map((shift) =>
    ownAnchors(nodes, viewOfCopy(view, shift), spacing),
  );
  if (copies.length === 1) return copies[0];
  const rowOf = (node: number): number => Math.floor(node / nodes.width);
  return {
    anchors: copies
      .flatMap(({ anchors }) => anchors)
      .sort((a, b) => rowOf(a.node) - rowOf(b.node) || a.x - b.x),
    room: Math.min(
      2.5 * spacing,
      ...copies.map(({ anchors, room }) => (anchors.length > 0 ? room : Infinity)),
    ),
  };
}

function ownAnchors(nodes: Nodes, view: FullView, spacing: number): Anchors {
  const anchorAt = (node: number): Anchors['anchors'][0] => {
    const [x, y] = pixelOf(view, placeOf(nodes, node));
    return { node, x, y };
  };
  if (nodes.layout !== 'straight')
    return { anchors: onePerSquare(nodes, view, spacing).map(anchorAt), room: spacing };
  const [columns, rows] = inView(nodes, view).map(({ first, end, pitch }, axis) => {
    const step = Math.max(1, Math.ceil(spacing / pitch - 0.1));
    // Counted from the middle, so that a symmetric field is drawn symmetrically.
    const middle = (axis ? nodes.height : nodes.width) >> 1;
    const start = middle + step * Math.ceil((first - middle) / step);
    return {
      picked: Array.from(
        { length: Math.max(Math.ceil((end - start) / step), 0) },
        (_, i) => start + i * step,
      ),
      room: step * pitch,
    };
  });
  const anchors = rows.picked.flatMap((row) =>
    columns.picked.map((column) => anchorAt(row * nodes.width + column)),
  );
  return {
    anchors: anchors.filter(({ x, y }) => Number.isFinite(x + y)),
    room: Math.min(columns.room, rows.room, 2.5 * spacing),
  };
}

/** The node nearest to the middle of each square. */
function onePerSquare({ xs, ys }: Nodes, view: FullView, spacing: number): number[] {
  const [across, up] = binningsOf(view);
  const left = across.offset % spacing;
  const bottom = up.offset % spacing;
  const best = new Map<number, { node: number; distance: number }>();
  for (let node = 0; node < xs.length; node++) {
    if (!(xs[node] >= across.low && xs[node] <= across.high && ys[node] >= up.low && ys[node] <= up.high))
      continue;
    const u = (across.positionOf(xs[node]) - left) / spacing + 1;
    const v = (up.positionOf(ys[node]) - bottom) / spacing + 1;
    const square = Math.floor(v) * 2 ** 16 + Math.floor(u);
    const distance = ((u % 1) - 0.5) ** 2 + ((v % 1) - 0.5) ** 2;
    if (distance < (best.get(square)?.distance ?? 1)) best.set(square, { node, distance });
  }
  return [...best.values()].map(({ node }) => node);
}

/** The node nearest to a point on screen, if the point is over the field or within `reach` pixels of a node. */
export function nodeNear(nodes: Nodes, view: FullView, point: number[], reach: number): number | undefined {
  const { layout, width, xs, ys } = nodes;
  const nearestOf = (count: number, distance: (i: number) => number): number => {
    let found = -1;
    let least = Infinity;
    for (let i = 0; i < count; i++) {
      const own = distance(i);
      if (own < least) {
        found = i;
        least = own;
      }
    }
    return found;
  };
  const [u, v] = pixelOf(view, point);
  const apart = (node: number, [x, y] = [u, v]): number => {
    const [across, up] = pixelOf(view, placeOf(nodes, node));
    return Math.hypot(across - x, up - y);
  };
  if (layout === 'straight') {
    const [column, row] = [xs, ys].map((values, axis) => {
      const i = nearestOf(values.length, (each) => Math.abs(values[each] - point[axis]));
      const cell = Math.max(
        ...[i - 1, i + 1].map((other) => Math.abs((values[other] ?? values[i]) - values[i])),
      );
      return Math.abs(values[i] - point[axis]) <= cell / 2 || values.length === 1 ? i : NaN;
    });
    return column + row >= 0 ? row * width + column : undefined;
  }
  const node = nearestOf(xs.length, apart);
  if (node < 0) return undefined;
  let diagonal = node;
  if (layout === 'curved')
    diagonal = xs[node + width + 1] === undefined ? node - width - 1 : node + width + 1;
  // On a curved grid, a point is over the field if it is nearer than about half a cell's diagonal.
  const halfCell = 0.6 * apart(diagonal, pixelOf(view, placeOf(nodes, node))) || 0;
  return apart(node) <= Math.max(reach, halfCell) ? node : undefined;
}

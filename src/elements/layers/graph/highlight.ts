// What the pointer is on in a graph, and its neighbours, drawn over the dimmed rest.
import type { Paths } from '../../../steps/graph/paths.js';
import { copiesOf, shiftsOf, unwrapped } from '../../../core/longitudes.js';
import { Numbers } from '../../../core/table/numbers.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { contextFor } from '../life/surfaces.js';
import { paintMarkers, type Marker, type MarkerFrame } from '../pixels/markers.js';

/** A hub can have more than a canvas draws in a frame. */
const MAX_DRAWN = 5000;

export interface Highlighted {
  paths?: Paths;
  edges: number[];
  nodes: number[];
  markerOf(node: number): Marker;
}

export function drawHighlight(
  canvas: HTMLCanvasElement,
  { paths, edges, nodes, markerOf }: Highlighted,
  frame: MarkerFrame,
): void {
  const { view, pixelRatio } = frame;
  const context = contextFor(canvas, view);
  context.strokeStyle = getComputedStyle(canvas).color;
  context.lineWidth = (edges.length > 20 ? 1 : 2) * pixelRatio;
  context.lineJoin = 'round';
  context.beginPath();
  if (paths) for (const edge of edges.slice(0, MAX_DRAWN)) tracePath(context, paths, edge, view);
  context.stroke();
  const markers = nodes.slice(-MAX_DRAWN).map(markerOf);
  paintMarkers(
    context,
    markers.flatMap((marker) => copiesOf(marker.x, view).map((x) => ({ ...marker, x }))),
    frame,
  );
}

function tracePath(
  context: CanvasRenderingContext2D,
  { runs, x, y }: Paths,
  edge: number,
  view: FullView,
): void {
  const own = Float64Array.from(
    { length: 2 * (runs.starts[edge + 1] - runs.starts[edge]) },
    (_, i) => (i % 2 ? y : x).numbers.values[runs.starts[edge] + (i >> 1)],
  );
  const line = view.wrap ? unwrapped(own) : own;
  for (const shift of shiftsOf(view, () => new Numbers(line.filter((_, i) => i % 2 === 0)).extent)) {
    let isAfterGap = true;
    for (let i = 0; i < line.length; i += 2) {
      const [across, up] = pixelOf(view, [line[i] + shift, line[i + 1]]);
      context[isAfterGap ? 'moveTo' : 'lineTo'](across, view.height - up);
      isAfterGap = !Number.isFinite(across + up);
    }
  }
}

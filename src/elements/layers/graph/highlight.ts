// What the pointer is on in a graph, and its neighbours, drawn over the dimmed rest.
import type { Paths } from '../../../steps/graph/paths.js';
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
  paintMarkers(context, nodes.slice(-MAX_DRAWN).map(markerOf), frame);
}

function tracePath(
  context: CanvasRenderingContext2D,
  { runs, x, y }: Paths,
  edge: number,
  view: FullView,
): void {
  let isAfterGap = true;
  for (let i = runs.starts[edge]; i < runs.starts[edge + 1]; i++) {
    const [across, up] = pixelOf(view, [x.numbers.values[i], y.numbers.values[i]]);
    context[isAfterGap ? 'moveTo' : 'lineTo'](across, view.height - up);
    isAfterGap = !Number.isFinite(across + up);
  }
}

// What the pointer is on in a graph, and its neighbours, drawn over the dimmed rest.
import type { Paths } from '../../../steps/graph/paths.js';
import { pixelOf, type FullView } from '../../../core/view.js';
import { paintMarkers, type Marker } from '../pixels/markers.js';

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
  view: FullView,
  { pixelRatio, dark }: { pixelRatio: number; dark: boolean },
): void {
  Object.assign(canvas, { width: view.width, height: view.height });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  context.strokeStyle = getComputedStyle(canvas).color;
  context.lineWidth = (edges.length > 20 ? 1 : 2) * pixelRatio;
  context.lineJoin = 'round';
  context.beginPath();
  for (const edge of paths ? edges.slice(0, MAX_DRAWN) : []) {
    const [{ starts }, x, y] = [paths!.runs, paths!.x.numbers.values, paths!.y.numbers.values];
    let isAfterGap = true;
    for (let i = starts[edge]; i < starts[edge + 1]; i++) {
      const [across, up] = pixelOf(view, [x[i], y[i]]);
      context[isAfterGap ? 'moveTo' : 'lineTo'](across, view.height - up);
      isAfterGap = !Number.isFinite(across + up);
    }
  }
  context.stroke();
  paintMarkers(context, nodes.slice(-MAX_DRAWN).map(markerOf), view, pixelRatio, dark);
}

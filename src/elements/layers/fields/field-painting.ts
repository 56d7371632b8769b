// Contours and arrows of fields on the host, on a 2D canvas. shaders/fields/ draws the same from a GPU's.
import { clamp } from '../../../core/util.js';
import type { Contour, Line } from '../../../steps/grid/trace.js';
import type { RampScale } from '../../../steps/image/color-scale.js';
import type { Rgba } from '../../../core/color/color.js';
import type { ArrowStyle, ContourStyle } from '../../../core/device-fields.js';
import type { Range } from '../../../core/options/types.js';
import type { FullView } from '../../../core/view.js';
import { cssColor, rampAt } from '../../shared/format.js';

/** A canvas misplaces what lies further out than this. */
const FAR = 1e7;
/** Half a head's width, for each unit of its length. */
const BARB = 0.4;

/** The colour bar of the bands between levels. Levels that are not `inside` the span may reach its ends. */
export function bandScale(levels: number[], [from, to]: Range, ramp: Rgba[], inside: boolean): RampScale {
  // The outer bands still need room.
  const margin = inside ? 0 : (levels[1] - levels[0] || 1) / 2;
  const low = Math.min(from, ...levels.map((level) => level - margin));
  const high = Math.max(to, ...levels.map((level) => level + margin));
  const colorAt = rampAt(ramp);
  const colors = Array.from({ length: 257 }, (_, i) => {
    const band = levels.filter((level) => level <= low + ((high - low) * i) / 256).length;
    return colorAt((band + 0.5) / (levels.length + 1));
  });
  return { kind: 'ramp', how: 'linear', low, high, colors, examples: [] };
}

/** The first contour is that of the whole field, and the others those of the levels. */
export function paintContours(
  context: CanvasRenderingContext2D,
  traced: Contour[],
  style: Omit<ContourStyle, 'z' | 'levels'>,
  toCanvas: (place: number[]) => number[],
): void {
  const pathOf = (lines: Line[]): Path2D => {
    const path = new Path2D();
    for (const line of lines) {
      for (let i = 0; i < line.length; i += 2) {
        const [x, y] = toCanvas([line[i], line[i + 1]]).map((pixel) =>
          clamp(Number.isNaN(pixel) ? -FAR : pixel, -FAR, FAR),
        );
        path[i === 0 ? 'moveTo' : 'lineTo'](x, y);
      }
    }
    return path;
  };
  const colorAt = rampAt(style.ramp);
  const isOpaque = style.ramp.every((color) => color[3] === 255);
  for (const [band, { polygons }] of style.filled ? traced.entries() : []) {
    context.fillStyle = cssColor(colorAt((band + 0.5) / traced.length));
    // Opaque bands are piled up, which leaves no seams. Others must each have the next cut out.
    context.fill(
      pathOf([...polygons, ...((!isOpaque && traced[band + 1]?.polygons) || [])].flat()),
      'evenodd',
    );
  }
  Object.assign(context, { lineWidth: style.lineWidth, lineJoin: 'round' });
  for (const [level, { lines }] of style.lineWidth > 0 ? traced.entries() : []) {
    context.strokeStyle = cssColor(style.lineColor ?? colorAt(level / traced.length));
    context.stroke(pathOf(lines));
  }
}

export function paintArrows(
  context: CanvasRenderingContext2D,
  vectorAt: (node: number) => number[],
  { anchors, length, max, lineWidth, ramp }: Omit<ArrowStyle, 'u' | 'v'> & { max: number },
  view: FullView,
): void {
  const colorAt = rampAt(ramp);
  const signs = [view.xRange, view.yRange].map(([from, to]) => Math.sign(to - from));
  for (const { node, x, y } of anchors) {
    const [u, v] = vectorAt(node).map((component, axis) => component * signs[axis]);
    const magnitude = Math.hypot(u, v);
    const share = Math.min(magnitude / max, 1);
    const extent = share * length;
    if (!(extent >= 1 && magnitude < Infinity)) continue;
    const head = Math.min(0.45 * extent, 3 * lineWidth + 0.18 * extent);
    context.setTransform(u / magnitude, -v / magnitude, v / magnitude, u / magnitude, x, view.height - y);
    context.fillStyle = cssColor(colorAt(share));
    context.beginPath();
    context.rect(-extent / 2, -lineWidth / 2, extent - head / 2, lineWidth);
    context.moveTo(extent / 2, 0);
    context.lineTo(extent / 2 - head, BARB * head);
    context.lineTo(extent / 2 - head, -BARB * head);
    context.fill();
  }
}

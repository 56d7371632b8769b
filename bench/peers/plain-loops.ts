// Each reduction as a JavaScript programmer would write it.
import type { Box, Columns } from '../workloads.js';

function pixelFinder({
  width,
  height,
  xRange: [x0, x1],
  yRange: [y0, y1],
}: Box): (x: number, y: number) => number {
  const [sx, sy] = [width / (x1 - x0), height / (y1 - y0)];
  const [tx, ty] = [-x0 * sx, -y0 * sy];
  return (x, y) =>
    x >= x0 && x <= x1 && y >= y0 && y <= y1
      ? Math.min((y * sy + ty) | 0, height - 1) * width + Math.min((x * sx + tx) | 0, width - 1)
      : -1;
}

export const plainLoops: Partial<Record<string, (table: Columns, view: Box) => ArrayLike<number>>> = {
  count({ x, y }, view) {
    const [find, counts] = [pixelFinder(view), new Uint32Array(view.width * view.height)];
    for (let row = 0; row < x.length; row++) {
      const pixel = find(x[row], y[row]);
      if (pixel >= 0) counts[pixel]++;
    }
    return counts;
  },
  mean({ x, y, value }, view) {
    const find = pixelFinder(view);
    const counts = new Uint32Array(view.width * view.height);
    const sums = new Float64Array(counts.length);
    for (let row = 0; row < x.length; row++) {
      const pixel = find(x[row], y[row]);
      if (pixel < 0) continue;
      counts[pixel]++;
      sums[pixel] += value[row];
    }
    return sums.map((sum, pixel) => sum / counts[pixel]);
  },
  'where(max)'({ x, y, value }, view) {
    const find = pixelFinder(view);
    const rows = new Int32Array(view.width * view.height).fill(-1);
    const tops = new Float64Array(rows.length).fill(-Infinity);
    for (let row = 0; row < x.length; row++) {
      const pixel = find(x[row], y[row]);
      if (pixel < 0 || value[row] <= tops[pixel]) continue;
      tops[pixel] = value[row];
      rows[pixel] = row;
    }
    return rows;
  },
  by({ x, y, cluster }, view) {
    const [find, counts] = [pixelFinder(view), new Uint32Array(view.width * view.height * 5)];
    for (let row = 0; row < x.length; row++) {
      const pixel = find(x[row], y[row]);
      if (pixel >= 0) counts[pixel * 5 + cluster[row] - 1]++;
    }
    return counts;
  },
};

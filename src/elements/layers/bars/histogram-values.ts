import { heightsOf, type HeightRule } from '../../../steps/table/histogram-heights.js';
import type { Binned } from './bar-shapes.js';

/** The bars' heights under `cumulative` and `normed`. Overlaid groups are each normed alone, and a stack as a whole. */
export function withHeights(binned: Binned, rule: HeightRule): Binned {
  const { grid, isOverlaid } = binned;
  const { depth, width } = grid;
  const edges = binned.rule.edges ?? [];
  const layers = Array.from({ length: depth }, (_, layer) =>
    Float64Array.from({ length: width }, (_, bin) => grid.data[bin * depth + layer] || 0),
  );
  let heights: Float64Array[];
  if (isOverlaid || depth === 1) {
    heights = layers.map((layer) => heightsOf(layer, edges, rule));
  } else {
    const plain = { ...rule, normed: false } as const;
    const totals = Float64Array.from({ length: width }, (_, bin) =>
      layers.reduce((sum, layer) => sum + layer[bin], 0),
    );
    const before = heightsOf(totals, edges, plain);
    const after = heightsOf(totals, edges, rule);
    heights = layers.map((layer) =>
      heightsOf(layer, edges, plain).map((value, bin) => value * (after[bin] / before[bin] || 1)),
    );
  }
  const data = Float64Array.from(grid.data, (_, i) => heights[i % depth][Math.floor(i / depth)]);
  return { ...binned, grid: { ...grid, data } };
}

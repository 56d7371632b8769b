export interface HeightRule {
  weightedMean: boolean;
  cumulative: boolean;
  normed: false | 'integral' | 'height';
}

/** From the count, sum or mean in each bin to the height of its bar. */
export function heightsOf(
  binned: Float64Array,
  edges: number[],
  { weightedMean, cumulative, normed }: HeightRule,
): Float64Array {
  if (weightedMean) return binned;
  let running = 0;
  const values = binned.map((value) => {
    running += value || 0;
    return cumulative ? running : value || 0;
  });
  if (!normed) return values;
  const shares = values.map(
    (value, i) => value / (running || 1) / (cumulative ? 1 : edges[i + 1] - edges[i]),
  );
  const highest = normed === 'height' ? shares.reduce((a, b) => Math.max(a, b)) : 1;
  return shares.map((share) => share / (highest || 1));
}

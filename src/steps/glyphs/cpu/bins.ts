// Puts each row in the bin or the category of its x.
import type { Floats } from '../../../core/table/numbers.js';
import type { Drawer, Samples } from './samples.js';
import { EdgeFinder, type Screen } from './screen.js';

export function bins(screen: Screen, samples: Samples, edges?: Float64Array): Drawer {
  const finder = edges && new EdgeFinder(edges.subarray(0, -1), edges[edges.length - 1]);
  return {
    draw({ x }, from, to) {
      const listed = samples.list(from, to);
      samples.foldListed(
        edges && finder
          ? binByEdges(samples, x, listed, finder, edges[0], edges[edges.length - 1])
          : binByCode(samples, x, listed, screen.x.bins - 1),
      );
    },
  };
}

function binByCode({ places, cells }: Samples, codes: Floats, listed: number, missing: number): number {
  for (let i = 0; i < listed; i++) cells[i] = codes[places[i]] >= 0 ? codes[places[i]] | 0 : missing;
  return listed;
}

function binByEdges(
  { places, cells }: Samples,
  values: Floats,
  listed: number,
  finder: EdgeFinder,
  low: number,
  high: number,
): number {
  let kept = 0;
  for (let i = 0; i < listed; i++) {
    const value = values[places[i]];
    if (!(value >= low && value <= high)) continue;
    cells[kept] = finder.find(value);
    places[kept++] = places[i];
  }
  return kept;
}

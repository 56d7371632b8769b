// Finds the spans that `normalize` would take for a whole zoom level of map tiles.
import { cellValues } from '../../core/cell-values.js';
import type { Range } from '../../core/options/types.js';
import { remember } from '../../core/util.js';
import type { Grid } from '../../core/values.js';
import { Distribution } from '../image/distribution.js';
import type { LevelOptions, Pixels } from '../tiling.js';
import { sharedRange, type RangeOptions } from './shared-range.js';

/** A summary's grids by name, or a list's by their places. */
function gridsIn(pixels: Pixels): [name: string, grid: Grid][] {
  if (!Array.isArray(pixels) && pixels.kind === 'grids') return Object.entries(pixels.grids);
  return [pixels].flat().map((grid, i) => [String(i), grid as Grid]);
}

/** A span must have a length, even if there is one value or none. */
function spanOver(ranges: Range[]): Range {
  const low = Math.min(...ranges.map((range) => range[0]));
  const high = Math.max(...ranges.map((range) => range[1]));
  if (low < high) return [low, high];
  return low === high ? [low, low + Math.max(1, Math.abs(low))] : [0, 1];
}

export const normalizeLevel: LevelOptions<RangeOptions, Record<string, Range>> = {
  meter(step) {
    const distributions = new Map<string, Distribution>();
    return {
      *add(pixels, { left, bottom, right, top }) {
        for (const [name, grid] of gridsIn(pixels)) {
          const { width, depth, data } = grid;
          const distribution = remember(distributions, name, () => new Distribution(false));
          const cells =
            data instanceof Uint32Array ? data : new Float64Array(cellValues(grid).numbers.values);
          for (let row = bottom; row < top; row++)
            distribution.add(cells.subarray((row * width + left) * depth, (row * width + right) * depth));
          yield;
        }
      },
      *finish() {
        const members = [...distributions].map(([name, { range }]) => ({ name, range }));
        const spans = members.map((member) => {
          const { span, peers } = sharedRange(step, member, members);
          return [member.name, span ?? spanOver(peers.map(({ range }) => range))];
        });
        yield;
        return Object.fromEntries(spans);
      },
    };
  },
  optionsFor: (spans) => ({ spans }),
};

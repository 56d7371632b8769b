import type { Constants } from '../../gpu/shader.js';
import type { Measure } from './measure.js';

/** A measure as WGSL constants. All are always declared, so that one kernel can serve measures of any kind. */
export function measureConstants(measure: Measure | undefined): Constants {
  const sums = measure?.kind === 'sums' ? measure : undefined;
  const select = measure?.kind === 'select' ? measure : undefined;
  return {
    COUNTS: measure?.kind === 'count',
    SUMS: sums !== undefined,
    SQUARES: sums?.squares ?? false,
    DIVIDES: sums?.divides ?? false,
    ROOT: sums?.root ?? false,
    BY_ROW: select?.byRow ?? false,
    HIGHEST: select?.highest ?? false,
  };
}

// A step on the host is shown only the parts of the view that it depends on, so its cached result survives other changes.
import type { Range } from '../core/options/types.js';
import type { CheckedView } from '../core/view.js';

export type ViewParts = Partial<CheckedView>;

export type ViewPartNames = 'all' | ('xRange' | 'yRange' | 'xScale' | 'yScale' | 'width')[];

/** The options of a step that covers a range along one of the view's axes. */
export interface Following {
  range?: Range;
  follow: 'x' | 'y' | 'none';
}

export function followedParts({ range, follow }: Following): ViewPartNames {
  if (follow === 'none') return [];
  return range ? [`${follow}Scale`] : [`${follow}Scale`, `${follow}Range`];
}

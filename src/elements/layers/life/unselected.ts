// How the rows that a link has not selected look, in every layer.
import { css } from 'lit';
import type { Rgba } from '../../../core/color/color.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { SelectionGroup } from '../../contracts.js';
import { RowSubset } from './row-subset.js';

/** With `selected`, `all` is drawn in grey behind it. */
export interface Subsets {
  all: RowSubset;
  selected?: RowSubset;
}

export interface RowConditions {
  /** Those that decide which rows a layer has at all. */
  own: CheckedSelection[];
  /** Those that decide which of them are selected. */
  linked: CheckedSelection[];
  /** Whether the others are left out, rather than greyed. */
  hidesUnselected: boolean;
}

export const hidesUnselected = (link: SelectionGroup | undefined): boolean =>
  link?.settings.unselected === 'hide';

/** Subsets of `old` that are still the same are kept, so that a brush computes only the selected rows again. */
export function subsetsOf(
  input: unknown,
  { own, linked, hidesUnselected }: RowConditions,
  old?: Subsets,
): Subsets {
  const both = [...own, ...linked.map((selection) => ({ ...selection, breaksLines: true }))];
  if (linked.length === 0 || hidesUnselected) return { all: RowSubset.of(input, both, old?.all) };
  return { all: RowSubset.of(input, own, old?.all), selected: RowSubset.of(input, both, old?.selected) };
}

/** How much as long as they are the grey bars are drawn, given the longest of them and of the selected ones. */
export function greyBarScale(
  link: SelectionGroup | undefined,
  longest: number,
  longestSelected: number,
): number {
  return link?.settings.unselected === 'scaled' ? longestSelected / longest || 1 : 1;
}

/** The class of a canvas or an SVG path that shows unselected rows. */
export const UNSELECTED = 'unselected';

/** The class of the stretches of bars that lie outside their own plot's selection. */
export const OUTSIDE = 'outside';

export const UNSELECTED_MARKER: { color: Rgba; alpha: number } = { color: [150, 150, 150, 255], alpha: 0.25 };

export const unselectedStyles = css`
  canvas.unselected {
    z-index: -1;
    filter: var(--pf-unselected-filter, grayscale(1) contrast(0.25) opacity(0.35));
  }
  path.unselected {
    fill: var(--_unselected);
  }
  path.outside {
    opacity: 0.3;
  }
`;

// The shapes of a selection, drawn over the plot whose axes they lie on.
import { html, nothing, svg } from 'lit';
import { shiftsOf } from '../../core/longitudes.js';
import { clamp } from '../../core/util.js';
import { flattenSelection, type CheckedSelection } from '../../core/selection.js';
import { toFraction, type FullView } from '../../core/view.js';
import { AXES, type Axis, type Layer, type Region } from '../contracts.js';
import { shiftedRegion } from '../layers/copies.js';
import { boxOf } from '../layers/region-selection.js';

/** In CSS pixels. A box around one point is still to be seen. */
const LEAST = 4;

function regionsOf(selection: CheckedSelection, layer: Layer): Region[] {
  const columns = layer.axisColumns;
  return flattenSelection(selection).flatMap(({ ranges = {}, values = {}, polygon }): Region[] => {
    const sides = AXES.flatMap((axis) => {
      const name = columns[axis] ?? '';
      const [low, high] = ranges[name] ?? layer.rangeOf?.(axis, values[name] ?? []) ?? [];
      return low === undefined ? [] : [[axis, [low ?? -Infinity, high ?? Infinity]]];
    });
    const isHere = polygon && polygon.x === columns.x && polygon.y === columns.y;
    return [
      ...(sides.length > 0 ? [{ box: Object.fromEntries(sides) }] : []),
      ...(isHere ? [{ lasso: polygon.points }] : []),
    ];
  });
}

/** A region across the antimeridian is selected once on each side of it, and those two have the same copies. */
function copiesOf(regions: Region[], view: FullView): Region[] {
  const copies = regions.flatMap((region) => {
    const { x } = boxOf(region);
    if (!x?.every(Number.isFinite)) return region;
    return shiftsOf(view, () => ({ min: x[0], max: x[1] })).map((shift) => shiftedRegion(region, shift));
  });
  const keyOf = (region: Region): string =>
    JSON.stringify(region, (_, value) => (typeof value === 'number' ? value.toFixed(9) : value));
  return [...new Map(copies.map((region) => [keyOf(region), region])).values()];
}

export function outlines(
  layer: Layer,
  draft: Region | undefined,
  view: FullView,
  size: { width: number; height: number },
): unknown {
  const owned = layer.ownSelection;
  const regions = owned ? regionsOf(owned, layer) : [];
  // Rows that were picked by number or by category leave no shape behind.
  if (draft && regions.length === 0) regions.push(draft);
  const toPixel = (axis: Axis, value: number): number => {
    const fraction = toFraction(value, view[`${axis}Range`], view[`${axis}Scale`]);
    const along = clamp(Number.isNaN(fraction) ? Math.sign(value) * Infinity : fraction, -100, 100);
    return axis === 'x' ? along * size.width : (1 - along) * size.height;
  };
  const pathOf = (region: Region): string => {
    if ('lasso' in region)
      return `M${region.lasso.map(([x, y]) => [toPixel('x', x), toPixel('y', y)]).join('L')}Z`;
    const [[left, right], [top, bottom]] = AXES.map((axis) => {
      const [a, b] = (region.box[axis] ?? [-Infinity, Infinity])
        .map((end) => toPixel(axis, end))
        .sort((p, q) => p - q);
      return b - a < 1 ? [a - LEAST, b + LEAST] : [a, b];
    });
    return `M${left},${top}H${right}V${bottom}H${left}Z`;
  };
  if (regions.length === 0) return nothing;
  const shown = view.wrap ? copiesOf(regions, view) : regions;
  return html`<svg class="outlines" aria-hidden="true">
    ${shown.map((region) => svg`<path part="selection" d=${pathOf(region)}></path>`)}
  </svg>`;
}

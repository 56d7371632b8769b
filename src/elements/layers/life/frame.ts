import { clamp } from '../../../core/util.js';
import { toFraction, type FullView } from '../../../core/view.js';
import type { Axis, Layer, RenderContext } from '../../contracts.js';
import { ACCENT } from '../../shared/theme.js';
import type { Frame } from './tasks.js';

/** A canvas misplaces what lies further out than this. */
const FAR = 1e6;

export function frameOf<Options>(
  layer: Layer,
  { scales, pixelRatio, dark, color }: RenderContext,
  view: FullView,
  options: Options,
  isUnselected: boolean,
): Frame<Options> {
  const width = view.width / pixelRatio;
  const height = view.height / pixelRatio;
  const along = (axis: Axis, value: number | Date): number =>
    toFraction(Number(value), view[`${axis}Range`], view[`${axis}Scale`]);
  let resolved = color === ACCENT ? undefined : color;
  return {
    options,
    view,
    pixelRatio,
    width,
    height,
    dark,
    isUnselected,
    // A canvas cannot read CSS variables. Resolving one recalculates styles, so it waits until it is needed.
    get color() {
      resolved ??= getComputedStyle(layer).color;
      return resolved;
    },
    x: (value) => clamp(width * along('x', value), -FAR, FAR),
    y: (value) => clamp(height * (1 - along('y', value)), -FAR, FAR),
    placesOf: (axis) => scales?.placesOf(layer, axis) ?? [],
  };
}

// A list of `y` columns is drawn as one series for each, in its own colour.
import { colorKey } from '../../../core/color/color.js';
import { categoryColors } from '../../../core/color/category-colors.js';
import { defaultCategoryColor } from '../../../core/color/colormaps.js';
import { loadColors } from '../../../core/color/named-colors.js';
import { OptionPath } from '../../../core/options/schema.js';
import { mapValues } from '../../../core/util.js';
import type { Layer } from '../../contracts.js';
import { cssColor } from '../../shared/format.js';
import { isNames, seriesNames } from './look.js';

export interface Series {
  /** Its `y` column. */
  name: string;
  color: string;
  /** The options of the layer's step that draw it alone. */
  coordinates: object;
}

export async function seriesOf(layer: Layer, given: Record<string, unknown>): Promise<Series[] | undefined> {
  const names = seriesNames(given);
  const { turn } = layer.renderContext;
  if (!names) return undefined;
  let colors: string[];
  if (given.colorKey !== undefined) {
    const key = colorKey.check(given.colorKey, new OptionPath('invalid-option', layer.localName, 'colorKey'));
    await loadColors({ key });
    colors = categoryColors(names, key, layer.localName).map(cssColor);
  } else if (turn !== undefined) {
    colors = names.map((_, i) => defaultCategoryColor(turn + i));
  } else {
    return undefined;
  }
  const lists = Object.entries(given).filter(([name, value]) => /^[xy]/.test(name) && isNames(value));
  const coordinates = Object.fromEntries(lists) as Record<string, string[]>;
  return names.map((name, i) => ({
    name,
    color: colors[i],
    coordinates: mapValues(coordinates, (list) => list[i % list.length]),
  }));
}

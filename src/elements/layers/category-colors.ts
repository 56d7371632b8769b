import { checkOptions, OptionPath } from '../../core/options/schema.js';
import type { Category } from '../../core/table/categories.js';
import { categoryScale, type CategoryScale } from '../../steps/image/color-scale.js';
import { shade } from '../../steps/image/shade.js';
import { planPaint } from '../../steps/image/paint.js';
import type { Layer } from '../contracts.js';
import { optionsFrom } from '../shared/properties.js';

/** The colours of categories: the layer's `color-key`, or else those that it shares with other layers. */
export function categoryColors(layer: Layer, categories: Category[]): CategoryScale {
  const given = { colorKey: layer.colors.colorKey(categories), ...optionsFrom(layer, { colorKey: true }) };
  const { options } = shade.definition;
  const checked = checkOptions(options, given, new OptionPath('invalid-option', layer.localName));
  return categoryScale(planPaint({ depth: categories.length, categories }, checked), categories);
}

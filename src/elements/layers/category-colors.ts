import type { Category } from '../../core/table/categories.js';
import { categoryScale, type CategoryScale } from '../../steps/image/color-scale.js';
import { planPaint } from '../../steps/image/shade-plan.js';
import { imageSchemas } from '../../steps/image/options.js';
import { checkOptions, OptionPath } from '../../core/options/schema.js';
import { optionsFrom } from '../shared/properties.js';
import type { LayerElement } from './layer.js';

/** The colours of categories: the layer's `color-key`, or else those that it shares with other layers. */
export function categoryColors(layer: LayerElement, categories: Category[]): CategoryScale {
  const given = { colorKey: layer.colors.colorKey(categories), ...optionsFrom(layer, { colorKey: true }) };
  const shade = checkOptions(imageSchemas.shade, given, new OptionPath('invalid-option', layer.localName));
  return categoryScale(planPaint({ depth: categories.length, categories }, { ...shade }), categories);
}

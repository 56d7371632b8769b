import type { Category } from '../../data/categories.js';
import { categoryScale, type CategoryScale } from '../../image/color-scale.js';
import { planPaint } from '../../image/shade-plan.js';
import { imageSchemas } from '../../pipeline/image-steps.js';
import { checkOptions, Place } from '../../pipeline/options.js';
import { optionsFrom } from '../properties.js';
import type { LayerElement } from './layer.js';

/** The colours of categories: the layer's `color-key`, or else those that it shares with other layers. */
export function categoryColors(layer: LayerElement, categories: Category[]): CategoryScale {
  const given = { colorKey: layer.colors.colorKey(categories), ...optionsFrom(layer, { colorKey: true }) };
  const shade = checkOptions(imageSchemas.shade, given, new Place('invalid-option', layer.localName));
  return categoryScale(
    planPaint({ depth: categories.length, categories }, { op: 'shade', ...shade }),
    categories,
  );
}

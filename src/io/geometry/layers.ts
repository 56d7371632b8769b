import { quote, suggest } from '../../core/errors.js';
import { matchingNames } from '../../core/table/names.js';
import { FileError } from '../file-error.js';

/** Which of a topology's objects, or of a zip's shapefiles, to read. Several are never chosen among in silence. */
export function chooseLayer(names: string[], layer: string | undefined): string {
  if (names.length === 0) throw new Error('it has no layers.');
  const found = layer === undefined ? names : matchingNames(layer, names);
  if (found.length === 1) return found[0];
  throw new FileError(
    'invalid-option',
    layer === undefined
      ? `it has the layers ${names.map((name) => JSON.stringify(name)).join(', ')}. Name one with the option layer.`
      : `it has no layer ${quote(layer)}. ${suggest(layer, names)}`,
  );
}

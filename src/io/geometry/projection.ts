// From a file's CRS to longitude and latitude, with proj4.
import proj4 from 'proj4';
import { messageOf, quote } from '../../core/errors.js';
import type { Crs } from '../../core/geometry/crs.js';
import type { Point } from '../../core/selection.js';
import { FileError } from '../file-error.js';

export const cannotReproject = ({ name }: Crs, reason: string): FileError =>
  new FileError(
    'bad-file',
    `its CRS ${quote(name)} cannot be reprojected here (${reason}). Convert it first, as GeoPandas' to_crs(4326) does.`,
  );

export function toDegreesFrom(crs: Crs): (point: Point) => Point {
  if (crs.units === undefined) throw cannotReproject(crs, 'the file gives only its code');
  try {
    const converter = proj4(crs.definition as string, 'EPSG:4326');
    return (point) => converter.forward(point);
  } catch (error) {
    throw cannotReproject(crs, messageOf(error).slice(0, 80));
  }
}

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

const PROJECTED = /PROJ(CS|CRS|ECTEDCRS)\b|^EPSG:|^\+(?!.*longlat)/i;
const MIRRORED = /south.orientated|"direction":"west"|AXIS\["[^"]*",\s*west|"Scale_Factor",\s*-/i;

/** proj4 takes ESRI's name of the northern polar projection for an oblique one. */
const withPolarName = (wkt: string): string =>
  /PROJECTION\["Stereographic_North_Pole"/i.test(wkt)
    ? wkt
        .replace(/(?<=PROJECTION\[")[^"]*/i, 'Polar_Stereographic')
        .replace(/Standard_Parallel_1/i, 'latitude_of_origin')
    : wkt;

export function toDegreesFrom(crs: Crs): (point: Point) => Point {
  if (crs.units === undefined) throw cannotReproject(crs, 'the file gives only its code');
  const { definition } = crs;
  const text = typeof definition === 'string' ? definition : JSON.stringify(definition);
  // proj4 takes these without complaint, and puts them in the wrong place.
  if (!PROJECTED.test(text))
    throw cannotReproject(crs, 'it is no projection, and not in degrees from Greenwich');
  if (MIRRORED.test(text)) throw cannotReproject(crs, 'its axes point west and south');
  try {
    const converter = proj4(
      (typeof definition === 'string' ? withPolarName(definition) : definition) as string,
      'EPSG:4326',
    );
    return (point) => converter.forward(point);
  } catch (error) {
    throw cannotReproject(crs, messageOf(error).slice(0, 80));
  }
}

import type { About } from './about.js';
import { PixelfoldError, quote } from './errors.js';
import type { MapUnits } from './geometry/crs.js';

const NEEDS = {
  degrees: 'longitude and latitude. Reproject it first, as with "gdalwarp -t_srs EPSG:4326"',
  meters: 'Web Mercator\'s metres. Reproject it first, as with "gdalwarp -t_srs EPSG:3857"',
};

/** Refuses a grid or a mesh whose file says that it is in other units. `user` is what needs them. */
export function checkGridUnits(about: About | undefined, units: MapUnits, op: string, user: string): void {
  if (!about?.crs || about.crs.units === units) return;
  throw new PixelfoldError(
    'invalid-input',
    `${op}: the file's coordinates are in ${quote(about.crs.name)}, but ${user} needs ${NEEDS[units]}.`,
  );
}

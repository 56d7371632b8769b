// Where a GeoTIFF lies, from its tags and keys.
import type { GeoTIFFImage } from 'geotiff';
import type { GridCrs } from '../../core/about.js';
import { crsOf } from '../../core/geometry/crs.js';
import type { Affine } from '../grid/placement.js';
import type { Raster } from '../grid/raster.js';

const [PROJECTED, GEOGRAPHIC] = [1, 2];
const PIXEL_IS_POINT = 2;
const USER_DEFINED = 32767;
const RPC_TAG = 50844;
const UNITS: Record<number, string> = {
  9001: 'm',
  9002: 'ft',
  9003: 'US ft',
  9036: 'km',
  9101: 'rad',
  9105: 'grad',
};

export type Georeference = Pick<Raster, 'x' | 'y' | 'crs' | 'note'> & { transform: Affine };

type Keys = NonNullable<ReturnType<GeoTIFFImage['getGeoKeys']>>;

async function transformOf({ fileDirectory }: GeoTIFFImage): Promise<Affine | undefined> {
  const matrix = await fileDirectory.loadValue('ModelTransformation');
  const scale = await fileDirectory.loadValue('ModelPixelScale');
  const tie = await fileDirectory.loadValue('ModelTiepoint');
  if (scale && tie && scale[0] !== 0) {
    const [column, row, , x, y] = tie;
    // Some writers give the step down as negative, and GDAL reads that as north up too.
    const down = -Math.abs(scale[1]);
    return [scale[0], 0, x - column * scale[0], 0, down, y - row * down];
  }
  return matrix && [matrix[0], matrix[1], matrix[3], matrix[4], matrix[5], matrix[7]];
}

function systemOf(keys: Keys): Pick<Georeference, 'x' | 'y' | 'crs'> {
  const isProjected = keys.GTModelTypeGeoKey === PROJECTED || keys.ProjectedCSTypeGeoKey !== undefined;
  const isGeographic = keys.GTModelTypeGeoKey === GEOGRAPHIC && !isProjected;
  const code = isProjected ? keys.ProjectedCSTypeGeoKey : keys.GeographicTypeGeoKey;
  const citation = keys.PCSCitationGeoKey ?? keys.GTCitationGeoKey ?? keys.GeogCitationGeoKey;
  const name =
    code && code !== USER_DEFINED ? `EPSG:${code}` : String(citation ?? 'a system of its own').split('|')[0];
  const unit = UNITS[isGeographic ? keys.GeogAngularUnitsGeoKey : keys.ProjLinearUnitsGeoKey];
  // A meridian other than Greenwich, as that of Paris, shifts every longitude.
  if (isGeographic && !unit && !keys.GeogPrimeMeridianLongGeoKey)
    return { x: { label: 'longitude' }, y: { label: 'latitude' }, crs: { name, units: 'degrees' } };
  const crs: GridCrs = {
    name,
    units: crsOf(code)?.units === 'meters' || /pseudo.mercator|web.mercator/i.test(name) ? 'meters' : 'other',
  };
  const isKnown = isProjected || isGeographic || unit !== undefined;
  return {
    x: { label: 'x', ...(unit && { unit }) },
    y: { label: 'y', ...(unit && { unit }) },
    ...(isKnown && { crs }),
  };
}

export async function georeferenceOf(image: GeoTIFFImage): Promise<Georeference> {
  const transform = await transformOf(image);
  if (!transform) {
    const hasControlPoints =
      image.fileDirectory.hasTag('ModelTiepoint') || image.fileDirectory.hasTag(RPC_TAG);
    return {
      transform: [1, 0, 0, 0, -1, image.getHeight()],
      x: { label: 'x', unit: 'pixels' },
      y: { label: 'y', unit: 'pixels' },
      crs: { name: 'pixels', units: 'other' },
      note: hasControlPoints ? 'In pixels: its control points need gdalwarp' : undefined,
    };
  }
  const keys = image.getGeoKeys() ?? {};
  if (keys.GTRasterTypeGeoKey === PIXEL_IS_POINT) {
    // The transform then gives the centres of cells, and not their corners.
    transform[2] -= (transform[0] + transform[1]) / 2;
    transform[5] -= (transform[3] + transform[4]) / 2;
  }
  return { transform, ...systemOf(keys) };
}

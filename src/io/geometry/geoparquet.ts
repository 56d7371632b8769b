// GeoParquet describes its geometries in the footer. Here that becomes GeoArrow's metadata, which stays with each column.
import { parseJson } from '../../core/geometry/crs.js';
import {
  EXTENSION,
  EXTENSION_METADATA,
  metadataOf,
  PRIMARY_GEOMETRY,
  type Metadata,
} from '../../core/table/metadata.js';
import { isRecord } from '../../core/util.js';

/** `known` is what the column's own type has said. The result is empty for a column that the footer does not describe. */
export function geoParquetMetadata(name: string, file: Metadata, known?: Metadata): Metadata {
  const geo = parseJson(file.get('geo'));
  if (!isRecord(geo) || !isRecord(geo.columns) || !Object.hasOwn(geo.columns, name)) return new Map();
  const column = geo.columns[name];
  const { encoding = 'WKB', crs, edges } = isRecord(column) ? column : {};
  const own = parseJson(known?.get(EXTENSION_METADATA));
  // A CRS that is left out is longitude and latitude. One that is null is not known.
  const described = {
    crs: 'OGC:CRS84',
    ...(isRecord(own) && own),
    ...(crs !== undefined && { crs: crs ?? undefined, crs_type: undefined }),
    ...(edges !== undefined && { edges: edges === 'planar' ? undefined : edges }),
  };
  return metadataOf({
    [EXTENSION]: `geoarrow.${String(encoding).toLowerCase()}`,
    [EXTENSION_METADATA]: JSON.stringify(described),
    [PRIMARY_GEOMETRY]: geo.primary_column === name && 'true',
  });
}

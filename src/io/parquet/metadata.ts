// What a Parquet file says of itself and of its columns beyond their types, as Arrow metadata.
import type { Field } from 'apache-arrow';
import type { FileMetaData, SchemaElement } from 'hyparquet';
import {
  EXTENSION,
  EXTENSION_METADATA,
  metadataOf,
  STORED_TYPE,
  type Metadata,
} from '../../core/table/metadata.js';
import { isRecord } from '../../core/util.js';
import { geoParquetMetadata } from '../geometry/geoparquet.js';
import { ARROW_SCHEMA } from './arrow-schema.js';

/** The footer's keys and values, such as GeoParquet's `geo`. */
export function fileMetadata({ key_value_metadata: entries = [] }: FileMetaData): Metadata {
  return new Map(
    entries.filter(({ key }) => key !== ARROW_SCHEMA).map(({ key, value }) => [key, value ?? '']),
  );
}

function parseOrKeep(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Whether GeoParquet's metadata names a column as one of geometry. */
export function isGeoColumn(name: string, file: Metadata): boolean {
  const geo = parseOrKeep(file.get('geo') ?? '');
  return isRecord(geo) && isRecord(geo.columns) && Object.hasOwn(geo.columns, name);
}

/** Parquet's GEOMETRY and GEOGRAPHY are GeoArrow's WKB, with a CRS and, on the globe, a rule for edges. */
function geometryMetadata({ logical_type: logical }: SchemaElement, file: Metadata): Metadata {
  if (logical?.type !== 'GEOMETRY' && logical?.type !== 'GEOGRAPHY') return new Map();
  const stated = logical.crs || 'OGC:CRS84';
  const [, form, name] = /^(srid|projjson):(.*)/s.exec(stated) ?? [];
  // A PROJJSON lies under that name in the footer.
  const crs = parseOrKeep(form === 'projjson' ? (file.get(name) ?? stated) : stated);
  const edges = logical.type === 'GEOGRAPHY' ? (logical.algorithm ?? 'SPHERICAL').toLowerCase() : undefined;
  let described: object = { crs: isRecord(crs) ? crs : stated };
  // The SRID 0 stands for a CRS that is not known.
  if (form === 'srid') described = name === '0' ? {} : { crs: name, crs_type: 'srid' };
  return metadataOf({
    [EXTENSION]: 'geoarrow.wkb',
    [EXTENSION_METADATA]: JSON.stringify({ ...described, edges }),
  });
}

function storedType(element: SchemaElement): string | undefined {
  if (element.converted_type === 'DECIMAL') return `decimal:${element.scale ?? 0}`;
  if (element.logical_type?.type === 'FLOAT16') return 'float16';
  return element.converted_type === 'INTERVAL' ? 'interval' : undefined;
}

/** What its Arrow type does not say of a column. `original` is its field in the file's Arrow schema. */
export function fieldMetadata(element: SchemaElement, file: Metadata, original?: Field): Metadata {
  const metadata = new Map([
    ...geometryMetadata(element, file),
    ...(original?.metadata ?? []),
    ...metadataOf({ [STORED_TYPE]: storedType(element) }),
  ]);
  for (const [key, value] of geoParquetMetadata(element.name, file, metadata)) metadata.set(key, value);
  // Arrow's own extensions, such as its UUID, prescribe a storage type that the column may not have here.
  if (metadata.get(EXTENSION)?.startsWith('arrow.')) {
    metadata.delete(EXTENSION);
    metadata.delete(EXTENSION_METADATA);
  }
  return metadata;
}

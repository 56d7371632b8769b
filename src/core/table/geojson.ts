// Tells GeoJSON from other inputs, and makes rows of its features.
import { isRecord } from '../util.js';

export function isGeoJson(value: unknown): value is Record<string, unknown> {
  if (!isRecord(value) || typeof value.type !== 'string') return false;
  if (value.type === 'FeatureCollection') return Array.isArray(value.features);
  if (value.type === 'GeometryCollection') return Array.isArray(value.geometries);
  return value.type === 'Feature'
    ? 'geometry' in value
    : /^(Multi)?(Point|LineString|Polygon)$/.test(value.type) && 'coordinates' in value;
}

/** A row for each feature: its id, its properties and its geometry. */
export function featureRows(geojson: Record<string, unknown> | unknown[]): unknown[] {
  const features = Array.isArray(geojson)
    ? geojson
    : geojson.type === 'FeatureCollection'
      ? (geojson.features as unknown[])
      : [geojson];
  return features.map((feature) => {
    if (!isRecord(feature)) return feature;
    if (feature.type !== 'Feature') return { geometry: feature };
    return {
      ...(feature.id !== undefined && { id: feature.id }),
      ...(feature.properties as object),
      geometry: feature.geometry,
    };
  });
}

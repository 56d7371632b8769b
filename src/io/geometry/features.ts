// GeoJSON and TopoJSON files as tables: a row for each feature, with its geometry as WKB.
import type { Table } from 'apache-arrow';
import { feature } from 'topojson-client';
import type { Topology } from 'topojson-specification';
import { featureRows } from '../../core/table/geojson.js';
import type { Row } from '../../core/table/table.js';
import { isRecord } from '../../core/util.js';
import { unlessDamaged } from '../file-error.js';
import type { FileOptions } from '../file-options.js';
import { isTopology, statedCrs } from './detect.js';
import { chooseLayer } from './layers.js';
import { withColumn, wkbField, wkbOfGeoJson } from './wkb-column.js';

/** Rows for one object of a topology. */
function topologyRows(topology: Topology, layer: string | undefined): unknown[] {
  const object = topology.objects[chooseLayer(Object.keys(topology.objects), layer)];
  return unlessDamaged('TopoJSON', () => featureRows({ ...feature(topology, object) }));
}

/** `tableOf` makes the columns of the features' properties. */
export async function featureTable(
  json: Record<string, unknown>,
  { layer }: FileOptions,
  tableOf: (rows: Row[]) => Promise<Table>,
): Promise<Table> {
  const rows = isTopology(json) ? topologyRows(json, layer) : featureRows(json);
  const geometries: unknown[] = [];
  const properties = rows.map((row, index) => {
    if (!isRecord(row)) throw new Error(`its feature ${index + 1} is no object.`);
    const { geometry, ...rest } = row;
    geometries.push(geometry);
    return rest;
  });
  return withColumn(
    await tableOf(properties),
    wkbField('geometry', statedCrs(json)),
    wkbOfGeoJson(geometries),
  );
}

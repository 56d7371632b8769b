import { aboutOf } from '../../../core/about.js';
import { PixelfoldError } from '../../../core/errors.js';
import { GeometryColumn, geometryColumnsOf } from '../../../core/geometry/column.js';
import { checkGridUnits } from '../../../core/grid-units.js';
import type { Layer } from '../../contracts.js';

/** Set if a layer draws geometries or a grid that say they are not in Web Mercator's metres. A Mercator axis makes its own check. */
export function faultOfMeters(layers: Layer[]): PixelfoldError | undefined {
  try {
    for (const { table, contents, wanted, localName, hidden, dataLoader } of layers) {
      if (!hidden) checkGridUnits(aboutOf(dataLoader.value), 'meters', localName, 'a map in meters');
      if (hidden || !table || table.source || !contents.x || contents.x.column !== undefined) continue;
      const names = geometryColumnsOf(table);
      const name = names.find((each) => wanted.includes(each)) ?? names.at(0);
      if (name !== undefined)
        new GeometryColumn(table, name, localName).checkUnits('meters', 'a map in meters');
    }
    return undefined;
  } catch (error) {
    if (error instanceof PixelfoldError) return error;
    throw error;
  }
}

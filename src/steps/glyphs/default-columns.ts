// Where a step names no coordinates, they are the columns x and y.
import type { Table } from '../../core/table/table.js';

export const geometryColumnOf = (table: Table): string =>
  table.names.find((name) => table.extensions.get(name)?.startsWith('geoarrow.')) ?? 'geometry';

/** For a step that draws geometries where it has no coordinates. Those come first. */
export function defaultColumns(
  { x, y, geometry }: { x?: unknown; y?: unknown; geometry?: string },
  table: Table,
): { x?: string; y?: string } | undefined {
  if (geometry !== undefined || (x !== undefined && y !== undefined)) return undefined;
  if (table.source?.coordinates && (x ?? y) === undefined) return table.source.coordinates;
  const has = (name: string): boolean => table.resolve(name) !== undefined;
  if (x !== undefined) return has('y') ? { y: 'y' } : undefined;
  if (y !== undefined) return has('x') ? { x: 'x' } : undefined;
  return has('x') && has('y') && !has(geometryColumnOf(table)) ? { x: 'x', y: 'y' } : undefined;
}

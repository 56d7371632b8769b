// A cell of a table as its column means it, with the digits that a number or a Date cannot hold.
import { holdsGeometryText } from '../geometry/column.js';
import type { TimeZone } from '../options/time-zone.js';
import { ArrowColumn } from '../table/arrow-column.js';
import { TypeId } from '../table/arrow-floats.js';
import type { Column } from '../table/column.js';
import { GatheredColumn } from '../table/computed.js';
import { placeOfRow, type Row, type Table } from '../table/table.js';
import { isArrayLike, isRecord } from '../util.js';
import { formatArrow, formatBytes, formatItems } from './arrow.js';
import { formatTime, formatValue } from './values.js';

/** `zone` outranks the column's own. */
export function formatCell(column: Column, row: number, zone?: TimeZone): string {
  if (column instanceof GatheredColumn) return formatCell(column.source, column.rows.values[row], zone);
  if (column instanceof ArrowColumn) return formatArrow(column.vector, row, column.field, zone);
  if (column.type === 'time') return formatTime(column.numbers.values[row], column.meaning, zone);
  if (column.type === 'other') return formatNested(column.at(row), zone);
  return formatValue(column.at(row), column.meaning, zone);
}

/** A value of a row that `Table.row` made. Any other row's value is shown by its type alone. */
export function formatField(row: Row, name: string, zone?: TimeZone): string {
  const place = placeOfRow(row);
  if (!place?.table.names.includes(name)) return formatNested(row[name], zone);
  return formatCell(place.table.column(name, 'row'), place.index, zone);
}

/** Lists, structs and geometries are shown only where they are asked for. */
export function isShownByDefault(table: Table, name: string): boolean {
  const column = table.column(name, 'row');
  if (column.type !== 'other') return !holdsGeometryText(column);
  const source = column instanceof GatheredColumn ? column.source : column;
  if (!(source instanceof ArrowColumn) || /geo|wkb/i.test(`${name} ${table.extensions.get(name)}`))
    return false;
  const { typeId, children } = source.vector.type;
  return typeId === TypeId.Union || !children?.length;
}

/** Objects may refer to themselves, so only two levels are shown. */
function formatNested(value: unknown, zone?: TimeZone, depth = 0): string {
  if (value instanceof Date || !(isRecord(value) || isArrayLike(value))) return formatValue(value, {}, zone);
  if (value instanceof Uint8Array) return formatBytes(value);
  if (depth > 1) return '…';
  const inner = (item: unknown): string => formatNested(item, zone, depth + 1);
  if (isArrayLike(value)) return formatItems('[]', value.length, (i) => inner(value[i]));
  const names = Object.keys(value);
  return formatItems('{}', names.length, (i) => `${names[i]}: ${inner(value[names[i]])}`);
}

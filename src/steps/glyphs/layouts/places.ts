// Text as a coordinate. The layout is given a column of numbers in its place.
import { derive } from '../../../core/derived.js';
import { ArrayColumn } from '../../../core/table/array-column.js';
import type { Column } from '../../../core/table/column.js';
import type { Numbers } from '../../../core/table/numbers.js';
import { RowMap } from '../../../core/table/row-map.js';
import { Table } from '../../../core/table/table.js';
import { withOptions } from '../../definition.js';
import type { GlyphStep } from '../../traits.js';
import type { Glyph } from '../glyph.js';

/** The options of a step that name one column of text along an axis, with those columns. */
export function textCoordinates(step: GlyphStep, table: Table, axis: 'x' | 'y'): [string, string][] {
  return [axis, `${axis}0`, `${axis}1`].flatMap((option): [string, string][] => {
    const name: unknown = Reflect.get(step, option);
    return typeof name === 'string' && table.column(name, step.op).type === 'text' ? [[option, name]] : [];
  });
}

export function placesColumn(column: Column, places: Record<string, number>): Column {
  return derive([column], `places ${JSON.stringify(places)}`, () => {
    const { codes, labels } = column.categories;
    const byCode = labels.map((label) =>
      label !== null && Object.hasOwn(places, String(label)) ? places[String(label)] : NaN,
    );
    const values = new Float64Array(column.length);
    for (let row = 0; row < values.length; row++) values[row] = byCode[codes.values[row]] ?? NaN;
    return new ArrayColumn(values);
  });
}

/** Some rows, or all, from left to right. Rows of one place keep their order, and those without a place are left out. */
function inPlaceOrder(places: Numbers, kept?: RowMap): RowMap {
  return derive(kept ? [places, kept] : [places], 'in place order', () => {
    const { values } = places;
    const rows = kept?.values ?? new Uint32Array(values.length).map((_, row) => row);
    const placed = rows.filter((row) => !Number.isNaN(values[row]));
    return new RowMap(placed.sort((a, b) => values[a] - values[b] || a - b));
  });
}

/** Categories have no order in the table, so a line through its rows as they come would run back and forth. */
function joinedInPlaceOrder(glyph: Glyph, places: Numbers, kept?: RowMap): Glyph {
  if (!glyph.forRows) return glyph;
  const forRows = (rows: RowMap): Glyph => joinedInPlaceOrder(glyph, places, rows);
  return { ...glyph.forRows(inPlaceOrder(places, kept)), forRows };
}

export async function layOutPlaces(
  table: Table,
  step: GlyphStep,
  layOut: (table: Table, step: GlyphStep) => Promise<Glyph>,
): Promise<Glyph> {
  const added = new Map<string, Column>();
  const renamed: Record<string, string | undefined> = { xPlaces: undefined, yPlaces: undefined };
  const labels: { x?: string; y?: string } = {};
  for (const axis of ['x', 'y'] as const) {
    const places = step[`${axis}Places`];
    if (!places) continue;
    for (const [option, name] of textCoordinates(step, table, axis)) {
      const alias = `\0${option}`;
      added.set(alias, placesColumn(table.column(name, step.op), places));
      renamed[option] = alias;
      labels[axis] ??= name;
    }
  }
  const open = (name: string): Column => added.get(name) ?? table.column(name, step.op);
  const widened = new Table(table.key, [...table.names, ...added.keys()], table.length, open);
  for (const [name, extension] of table.extensions) widened.extensions.set(name, extension);
  // Reductions and hover read the table as it was given.
  const restored = ({ dimensions: { x, y }, forRows, ...glyph }: Glyph): Glyph => ({
    ...glyph,
    table,
    dimensions: { x: { ...x, label: labels.x ?? x.label }, y: { ...y, label: labels.y ?? y.label } },
    forRows: forRows && ((rows) => restored(forRows(rows))),
  });
  const glyph = await layOut(widened, withOptions(step, renamed));
  const across = added.get('\0x');
  return restored(across ? joinedInPlaceOrder(glyph, across.numbers) : glyph);
}

// How little of a file a pipeline needs: which columns, and whether a row group at a time will do.
import { columnsOfSelection } from '../../core/selection.js';
import type { Table } from '../../core/table/table.js';
import { stringsIn } from '../../core/util.js';
import { glyphDefinitionOf, withDefaultsFrom } from '../../steps/glyphs/plan-glyph.js';
import { points } from '../../steps/glyphs/points.js';
import { partsOf } from '../../steps/reductions/plan.js';
import { columnsOfReduction, measureOf } from '../../steps/reductions/properties.js';
import { count, type PlainReduction, type Reduction } from '../../steps/reductions/reductions.js';
import { checkSteps, type Step } from '../../steps/registry.js';
import { isGlyph, isStep, leadingFilters, type GlyphStep } from '../../steps/traits.js';

/** Options of a glyph that name more columns. */
const MORE_COLUMNS = ['group', 'yError', 'yStack'];
/** With any of these, a shape depends on the rows of other groups, or a source cannot tell its bounds. */
const NEED_ALL_ROWS = [...MORE_COLUMNS, 'xPlaces', 'yPlaces', 'lineWidth', 'axis'];

const partsIn = ({ agg = count() }: GlyphStep): Reduction[] => Object.values(partsOf(agg) ?? { agg });

const innerOf = (part: Reduction): PlainReduction =>
  (part.type === 'by' ? (part.reduction ?? count()) : part) as PlainReduction;

/**
 * For a pipeline that begins with filters and then a glyph whose coordinates are columns. With `table`, which has the
 * file's columns, the glyph may leave them to their defaults.
 */
function plainDrawing(
  steps: Step[],
  table?: Table,
): { step: GlyphStep; coordinates: string[]; columns: string[] } | undefined {
  const { filters, rest } = leadingFilters(checkSteps(steps));
  const step = table && rest[0] ? withDefaultsFrom(table, rest[0]) : rest[0];
  if (!step || !isGlyph(step) || step.geometry !== undefined) return undefined;
  const { takes, corners } = glyphDefinitionOf(step);
  const coordinates = corners(step).flatMap((corner) => Object.values(corner));
  if (takes !== 'table' || coordinates.length === 0 || !coordinates.every((each) => typeof each === 'string'))
    return undefined;
  const columns = [
    ...coordinates,
    ...filters.flatMap(columnsOfSelection),
    ...stringsIn(MORE_COLUMNS.map((option) => Reflect.get(step, option))),
    ...partsIn(step).flatMap((part) => [
      ...(part.type === 'by' ? [part.column] : []),
      ...columnsOfReduction(innerOf(part)),
    ]),
  ];
  return { step, coordinates, columns };
}

/** All the columns that a pipeline reads, if that can be told. */
export const columnsInUse = (steps: Step[]): string[] | undefined => plainDrawing(steps)?.columns;

/** Whether a stream with the columns of `table` gives the same picture as the whole file. */
export function canStream(steps: Step[], table: Table): boolean {
  const drawing = plainDrawing(steps, table);
  if (!drawing?.columns.every((name) => table.resolve(name))) return false;
  const { step, coordinates } = drawing;
  // The sums of shapes other than points are rounded for each row group.
  const isRounded =
    !isStep(step, points) && partsIn(step).some((part) => measureOf(innerOf(part)).kind === 'sums');
  return (
    !isRounded &&
    !NEED_ALL_ROWS.some((option) => Reflect.get(step, option)) &&
    coordinates.every((name) => ['number', 'time'].includes(table.column(name, step.op).type))
  );
}

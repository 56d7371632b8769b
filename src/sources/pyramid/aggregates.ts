// Which aggregate a reduction needs, and which stored ones can serve it.
import type { Selecting } from '../../steps/reductions/measure.js';
import { partsOf } from '../../steps/reductions/plan.js';
import { innermost, measureOf } from '../../steps/reductions/properties.js';
import { count, type By, type PlainReduction, type Reduction } from '../../steps/reductions/reductions.js';
import { writeReduction } from '../../steps/reductions/text.js';
import { isSameGroup, type Aggregate, type Group, type PyramidColumn } from './format.js';

type ColumnFinder = (name: string) => Pick<PyramidColumn, 'name' | 'missing'>;

/** Each part of a summary, apart from its `by`. */
export const plainParts = (reductions: Reduction[]): { reduction: PlainReduction; by?: By }[] =>
  reductions
    .flatMap((each) => Object.values(partsOf(each) ?? { each }))
    .map((part) =>
      part.type === 'by'
        ? { reduction: (part.reduction ?? count()) as PlainReduction, by: part }
        : { reduction: part as PlainReduction },
    );

export function groupOf({ column, bins, modulo, offset }: Group, find: ColumnFinder): Group {
  return { column: find(column).name, bins, modulo, offset };
}

function selectorState({ byRow, highest }: Selecting): Aggregate['state'] {
  if (byRow) return highest ? 'last' : 'first';
  return highest ? 'max' : 'min';
}

export function aggregateOf(
  reduction: PlainReduction,
  group: Group | undefined,
  find: ColumnFinder,
): Aggregate {
  const measure = measureOf(reduction);
  const named = innermost(reduction).column;
  const own = named === undefined ? undefined : find(named);
  const by = group && groupOf(group, find);
  // To ask where a column has values is to ask nothing, if it has one in every row.
  const withGaps = own?.missing ? own.name : undefined;
  if (measure.kind === 'count') return { state: 'count', column: withGaps, by };
  if (measure.kind === 'sums') return { state: measure.squares ? 'moments' : 'sums', column: own?.name, by };
  const given = reduction.type === 'where' ? reduction.lookup : measure.byRow ? named : undefined;
  return {
    state: selectorState(measure),
    column: measure.byRow ? withGaps : own?.name,
    n: measure.n,
    lookup: given === undefined ? undefined : find(given).name,
    by,
  };
}

/** A reduction that needs this aggregate, as an attribute writes it. */
export function nameOfAggregate({ state, column, n = 1, lookup, by }: Aggregate): string {
  const type = { sums: 'mean', moments: 'std' }[state as string] ?? (n > 1 ? `${state}N` : state);
  const givesValue = lookup !== undefined && (column ?? lookup) === lookup && /first|last/.test(state);
  let reduction: object = { type, column: givesValue ? lookup : column, n: n > 1 ? n : undefined };
  if (!givesValue && (lookup !== undefined || /first|last/.test(state)))
    reduction = { type: 'where', selector: reduction, lookup };
  return writeReduction((by ? { type: 'by', ...by, reduction } : reduction) as Reduction);
}

export function serves(stored: Aggregate, wanted: Aggregate): boolean {
  // Sums keep their counts.
  const hasState = stored.state === wanted.state || (wanted.state === 'count' && stored.n === undefined);
  return (
    hasState &&
    stored.column === wanted.column &&
    (stored.n ?? 1) >= (wanted.n ?? 1) &&
    (wanted.lookup === undefined || stored.lookup === wanted.lookup) &&
    isSameGroup(stored.by, wanted.by)
  );
}

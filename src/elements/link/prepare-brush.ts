// Has the engine prepare the columns that a link is about to select by, and the views that will follow.
import type { CheckedSelection } from '../../core/selection.js';
import type { Table } from '../../core/table/table.js';
import { remember } from '../../core/util.js';
import { isLayer, type Layer, type SelectionGroup } from '../contracts.js';
import { appliesTo, type Condition } from '../data/conditions.js';
import { sharedEngine } from '../data/engine.js';

/** Fewer rows than this are scanned quickly enough. */
const MIN_PREPARED = 100_000;

const NO_ROWS: CheckedSelection = { or: [] };

interface Latest {
  /** The group's conditions at its last change. */
  keys: string[];
  /** The layer that the pointer came to last. */
  layer?: Layer;
}

const latestOf = new WeakMap<SelectionGroup, Latest>();

export async function prepareBrush(
  group: SelectionGroup,
  conditions: Condition[],
  layer?: Layer,
): Promise<void> {
  const latest = remember(latestOf, group, (): Latest => ({ keys: [] }));
  if (layer) {
    latest.layer = layer;
    return prepareViews(group, layer, latest);
  }
  const selections = conditions.map(({ selection }) => selection);
  const keys = selections.map((selection) => JSON.stringify(selection));
  const moved = selections.filter((_, i) => !latest.keys.includes(keys[i]));
  latest.keys = keys;
  return prepareTables(group, { and: moved });
}

async function prepareViews(group: SelectionGroup, layer: Layer, latest: Latest): Promise<void> {
  const sample = layer.sampleSelection();
  if (!sample) return;
  await prepareTables(group, sample);
  for (const view of group.views) {
    if (latest.layer !== layer) return;
    const isElsewhere = !isLayer(view) || view.parentPlot !== layer.parentPlot;
    if (isElsewhere && isWorthPreparing(view.table, sample)) await view.rehearse?.(NO_ROWS);
  }
  // The views have given the engine more to do.
  if (latest.layer === layer) await prepareTables(group, sample);
}

const isWorthPreparing = (table: Table | undefined, selection: CheckedSelection): table is Table =>
  table !== undefined &&
  !table.source &&
  table.length >= MIN_PREPARED &&
  appliesTo({ selection }, table, () => true);

async function prepareTables(group: SelectionGroup, selection: CheckedSelection): Promise<void> {
  const tables = new Set([...group.views].map(({ table }) => table));
  const wanted = [...tables].filter((table) => isWorthPreparing(table, selection));
  await Promise.all(wanted.map(async (table) => (await sharedEngine()).prepareBrush(table, selection)));
}

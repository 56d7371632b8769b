// Readies a link's views for the selections that its plots can make, so that the first one starts at once.
import type { Table } from '../../core/table/table.js';
import type { LinkedView, SelectionGroup } from '../contracts.js';
import { appliesTo } from '../data/conditions.js';

const warmedUp = new WeakMap<LinkedView, string>();

/** It does nothing while any view is working. */
export async function warmUp(group: SelectionGroup): Promise<void> {
  const { views: all, plots } = group;
  if ([...all].some((view) => view.pending)) return;
  const views = [...all].filter((view) => view.table && !view.dataLoader.isLive && !view.error);
  const possible = [...plots].flatMap((plot) => plot.selectable?.sampleSelection() ?? []);
  const due = views.flatMap((view) => {
    const selections = possible.filter((each) =>
      appliesTo({ selection: each }, view.table as Table, () => true),
    );
    const key = JSON.stringify([view.table?.key, view.wanted, selections]);
    if (selections.length === 0 || warmedUp.get(view) === key) return [];
    warmedUp.set(view, key);
    return [() => view.isConnected && view.warmUpFor(selections)];
  });
  // With no change in the selection, this only loads the code that large tables need.
  if (due.length > 0) void group.prepareBrush();
  // A view that fails here will say so when it draws.
  for (const work of due) await Promise.resolve(work()).catch(() => {});
}

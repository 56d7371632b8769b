import type { Table as ArrowTable } from 'apache-arrow';
import { PixelfoldError } from '../../core/errors.js';
import { rowsIn } from '../../core/input.js';
import { loadOnce } from '../../core/on-demand.js';
import { OptionPath } from '../../core/options/schema.js';
import { choice } from '../../core/options/types.js';
import {
  columnsOfSelection,
  SELECT_MODES,
  selection,
  type CheckedSelection,
  type Selection,
  type SelectMode,
} from '../../core/selection.js';
import type { Table } from '../../core/table/table.js';
import { isRecord } from '../../core/util.js';
import type { DataOwner, Layer, LinkedView, LinkSettings, Plot, SelectionGroup } from '../contracts.js';
import {
  appliesTo,
  belongsTo,
  hasColumn,
  merge,
  withGesture,
  withSelection,
  type Author,
  type Condition,
} from '../data/conditions.js';
import { rowsOf } from '../data/rows.js';
import { send } from '../events.js';

const preparation = (): Promise<typeof import('./prepare-brush.js')> => import('./prepare-brush.js');

/** The selection of a link, or of a plot outside any link, and the views that follow it. */
export class SharedSelection implements SelectionGroup {
  readonly settings: LinkSettings = { axes: 'auto', unselected: 'grey' };
  readonly views = new Set<LinkedView>();
  readonly plots = new Set<Plot>();
  /** It sends `pf-selection`. */
  readonly #host: EventTarget;
  #conditions: Condition[] = [];

  constructor(host: EventTarget) {
    this.#host = host;
  }

  get selection(): Selection | null {
    return JSON.parse(JSON.stringify(merge(this.#conditions) ?? null));
  }

  set selection(given: Selection | null) {
    // A framework sets it again on every render, which must not take the parts from the plots that made them.
    if (JSON.stringify(given ?? null) !== JSON.stringify(this.selection)) this.select(given);
  }

  select(given: Selection | null, mode: SelectMode = 'replace'): void {
    const path = new OptionPath('invalid-option', 'select');
    choice(...SELECT_MODES).check(mode, path.at('mode'));
    if (given === null || given === undefined) return this.#change([]);
    const checked = selection.check(this.#withAxes(given), path);
    for (const name of this.#unknownColumns(checked)) this.#tables[0].column(name, 'select');
    this.#change(withSelection(this.#conditions, checked, mode));
  }

  invert(): void {
    const { not, ...others } = merge(this.#conditions) ?? {};
    const inverse = not && Object.keys(others).length === 0 ? not : { not: merge(this.#conditions) ?? {} };
    const rowsOf = this.#conditions.find((condition) => condition.rowsOf)?.rowsOf;
    this.#change(Object.keys(inverse).length > 0 ? [{ selection: inverse, rowsOf }] : []);
  }

  selectionsFor({ dataLoader }: DataOwner, table: Table, except?: object): CheckedSelection[] {
    const isSameData = (other: object): boolean =>
      other === dataLoader || (other as typeof dataLoader).value === dataLoader.value;
    return (
      this.#conditions
        .filter((condition) => !except || condition.source !== except)
        // A condition on a column that no view has is passed on too, so that each view reports the mistake.
        .filter(
          (each) => appliesTo(each, table, isSameData) || this.#unknownColumns(each.selection).length > 0,
        )
        .map((condition) => condition.selection)
    );
  }

  ownedBy(author: Author): CheckedSelection | undefined {
    return merge(this.#conditions.filter((condition) => belongsTo(condition, author)));
  }

  setOwned(author: Author, made: CheckedSelection | undefined): void {
    this.#change(withGesture(this.#conditions, author, made));
  }

  /** Results are the same without it, so a failure is no error. */
  prepareBrush(layer?: Layer): Promise<void> {
    return loadOnce(preparation)
      .then(({ prepareBrush }) => prepareBrush(this, this.#conditions, layer))
      .catch(() => {});
  }

  updateMembers(): void {
    for (const member of [...this.views, ...this.plots]) member.requestUpdate();
  }

  /** Empty until all views that have data have loaded it. */
  get #tables(): Table[] {
    const views = [...this.views].filter((view) => view.hasRows);
    return views.some(({ dataLoader }) => dataLoader.loading || dataLoader.value === undefined)
      ? []
      : views.flatMap(({ table }) => table ?? []);
  }

  #unknownColumns(checked: CheckedSelection): string[] {
    const tables = this.#tables.filter(({ names }) => names.length > 0);
    return columnsOfSelection(checked).filter(
      (name) => tables.length > 0 && !tables.some((table) => hasColumn(table, name)),
    );
  }

  /** A polygon that is only a list of points lies in the first plot that has a column along both axes. */
  #withAxes(given: Selection): unknown {
    if (!isRecord(given) || !Array.isArray(given.polygon)) return given;
    const axes = [...this.plots]
      .map((plot) => plot.selectable?.axisColumns)
      .find((each) => each?.x && each.y);
    return { ...given, polygon: { ...axes, points: given.polygon } };
  }

  #change(conditions: Condition[]): void {
    const before = JSON.stringify(this.selection);
    this.#conditions = conditions;
    void this.prepareBrush();
    this.updateMembers();
    if (JSON.stringify(this.selection) !== before)
      send(this.#host, 'pf-selection', { selection: this.selection });
  }
}

/** The rows of an element's data that a group's selection and some further `filters` keep. */
export async function selectedRowsOf(
  group: SelectionGroup,
  owner: DataOwner | undefined,
  filters: CheckedSelection[] = [],
): Promise<ArrowTable> {
  if (owner?.ownSelectedRows) return owner.ownSelectedRows();
  const table = rowsIn(await owner?.dataLoader.whole());
  if (!owner || !table)
    throw new PixelfoldError('invalid-input', 'selectedRows: there is no table in the link.');
  return rowsOf(table, [...filters, ...group.selectionsFor(owner, table)]);
}

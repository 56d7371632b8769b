import { html, nothing, type TemplateResult } from 'lit';
import type { Table } from '../../../core/table/table.js';
import { isRecord } from '../../../core/util.js';
import { onlyCounts } from '../../../steps/reductions/properties.js';
import type { Edit } from '../edit.js';
import { columnsHolding } from '../layer-fields.js';
import { completed } from './choices.js';
import { select } from './native.js';

function columnsFor(type: string, table: Table): readonly string[] {
  if (onlyCounts(type)) return table.names;
  // Numbers come last, since few of them make good categories.
  if (type === 'by')
    return [...columnsHolding(table, ['text', 'boolean']), ...columnsHolding(table, ['number'])];
  return columnsHolding(table, ['number', 'time', 'boolean']);
}

/** A list of reductions and a list of columns. One that needs more than those is shown, but not offered. */
export function reductionInput(edit: Edit): TemplateResult {
  const { field } = edit;
  const types = field.choices as string[];
  const table = field.table as Table;
  const { type, column, ...rest } = isRecord(field.value) ? field.value : ({} as Record<string, unknown>);
  const chosen = Object.values(rest).every((each) => each === undefined)
    ? types.find((each) => each === type)
    : undefined;
  const isColumnless = (each: string): boolean => field.columnless?.includes(each) ?? false;
  const switchedTo = (next: string): unknown => {
    if (isColumnless(next)) return { type: next };
    const columns = columnsFor(next, table);
    const keeps = next !== 'by' && columns.includes(column as string);
    return columns.length === 0 ? undefined : { type: next, column: keeps ? column : columns[0] };
  };
  const typeEntries = types.map((each) => ({
    label: each,
    value: switchedTo(each),
    selected: each === chosen,
  }));
  const columnSelect = (chosen: string): TemplateResult => {
    const entries = columnsFor(chosen, table).map((name) => ({
      label: name,
      value: { type, column: name },
      selected: name === column,
    }));
    const rows = isColumnless(chosen)
      ? [{ label: 'all rows', value: { type }, selected: column === undefined }]
      : [];
    const shown = { ...field, nullable: false, text: String(column ?? '') };
    return select(edit, completed(shown, [...rows, ...entries]), { name: 'column' });
  };
  return html`<div class="row ends">
    ${select(edit, completed(field, typeEntries))} ${chosen ? columnSelect(chosen) : nothing}
  </div>`;
}

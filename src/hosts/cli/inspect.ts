import { ArrowColumn } from '../../core/table/arrow-column.js';
import type { Column } from '../../core/table/column.js';
import { loadAny } from '../../io/load-any.js';
import type { Table } from '../../core/table/table.js';
import { mapValues } from '../../core/util.js';
import { formatCell, isNested } from '../../elements/shared/format.js';
import { cellTable } from '../../core/cells.js';
import { fileAttributes } from '../../io/file-attributes.js';
import { checkInput } from '../../core/input.js';
import { boolean, integer } from '../../core/options/types.js';
import { checkOptions, defaulted, OptionPath } from '../../core/options/schema.js';
import { sourceAt } from './files.js';
import { parseFlags } from './flags.js';
import { printable, ProgressBar, tabulate } from './terminal.js';

const own = {
  rows: defaulted(integer(0), 5),
  json: defaulted(boolean, false),
  quiet: defaulted(boolean, false),
};

interface ColumnSummary {
  name: string;
  type: string;
  min: unknown;
  max: unknown;
  missing: number;
  /** The parse warning, under the key that --json prints. */
  doubt?: string;
}

interface Summary {
  rows: number;
  columns: ColumnSummary[];
  first: unknown[][];
  doubt?: string;
}

function summarizeColumn(name: string, column: Column): ColumnSummary {
  const { type } = column;
  const summary: ColumnSummary = {
    name,
    type: type === 'other' ? 'nested' : type,
    min: null,
    max: null,
    missing: 0,
  };
  if (column instanceof ArrowColumn && (column.parseWarning ?? column.illegible))
    summary.doubt = column.parseWarning ?? column.illegible;
  if (type === 'text' || type === 'other') {
    for (let row = 0; row < column.length; row++) {
      const value = column.at(row) as string | null;
      if (value === null) summary.missing++;
      if (value === null || type === 'other') continue;
      if (summary.min === null || value < (summary.min as string)) summary.min = value;
      if (summary.max === null || value > (summary.max as string)) summary.max = value;
    }
    return summary;
  }
  // By row, so that each end is given as the column holds it.
  const { values } = column.numbers;
  let lowest = -1;
  let highest = -1;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) summary.missing++;
    else if (lowest < 0) lowest = highest = row;
    else if (values[row] < values[lowest]) lowest = row;
    else if (values[row] > values[highest]) highest = row;
  }
  return lowest < 0 ? summary : { ...summary, min: column.at(lowest), max: column.at(highest) };
}

function summarize(table: Table, rows: number): Summary {
  const columns = table.names.map((name) => table.column(name, 'inspect'));
  return {
    rows: table.length,
    columns: columns.map((column, i) => summarizeColumn(table.names[i], column)),
    first: Array.from({ length: Math.min(rows, table.length) }, (_, row) =>
      columns.map((column) => column.at(row)),
    ),
    doubt: table.parseWarning,
  };
}

function describe({ rows, columns, first, doubt }: Summary): string {
  const counted = (count: number, what: string): string =>
    `${count.toLocaleString('en')} ${what}${count === 1 ? '' : 's'}`;
  const cell = (value: unknown): string => (isNested(value) ? '…' : formatCell(value));
  const overview = columns.map(({ name, type, min, max, missing }) => [
    name,
    type,
    cell(min),
    cell(max),
    missing.toLocaleString('en'),
  ]);
  const notes = [
    doubt,
    ...columns.map((column) => column.doubt && `${column.name}: ${column.doubt}`),
  ].flatMap((note) => (note ? printable(note) : []));
  return [
    `${counted(rows, 'row')}, ${counted(columns.length, 'column')}`,
    tabulate([['column', 'type', 'min', 'max', 'missing'], ...overview], (column) => column > 1),
    first.length > 0 &&
      tabulate(
        [columns.map(({ name }) => name), ...first.map((row) => row.map(cell))],
        (column) => columns[column].type === 'number',
      ),
    notes.join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** A file's tables by name. A grid's cells count as rows. */
function tablesIn(loaded: unknown): Record<string, Table> {
  const [input] = [checkInput(loaded)].flat();
  if (input.kind === 'table') return { table: input };
  if (input.kind === 'mesh') return { vertices: input.vertices, triangles: input.triangles };
  if (input.kind === 'graph') return { ...(input.nodes && { nodes: input.nodes }), edges: input.edges };
  if (input.kind === 'grid' || input.kind === 'grids')
    return { cells: cellTable(input.kind === 'grid' ? { value: input } : input.grids, input.key) };
  return new OptionPath('invalid-input', 'inspect').fail('the file holds no rows.');
}

export async function inspect(args: string[], signal: AbortSignal): Promise<void> {
  const { file, read } = parseFlags(args, { ...own, ...fileAttributes });
  const { rows, json, quiet } = checkOptions(own, read(own), new OptionPath('invalid-option', 'inspect'));
  const bar = new ProgressBar(quiet);
  const options = { signal, onProgress: bar.show, ...read(fileAttributes) };
  const loaded = await loadAny(await sourceAt(file), options).finally(() => bar.clear());
  const summaries = mapValues(tablesIn(loaded), (table) => summarize(table, rows));
  // JSON has no long integers and no infinities.
  const plain = (_: string, value: unknown): unknown =>
    typeof value === 'bigint' || value === Infinity || value === -Infinity ? String(value) : value;
  const named = Object.entries(summaries).map(
    ([name, summary]) => `${name === 'table' ? '' : `${name}: `}${describe(summary)}`,
  );
  console.log(json ? JSON.stringify(summaries.table ?? summaries, plain, 2) : named.join('\n\n'));
}

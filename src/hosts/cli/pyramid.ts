import { mkdirSync, rmSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { PixelfoldError, quote } from '../../core/errors.js';
import {
  checkOptions,
  defaulted,
  OptionPath,
  required,
  type Checked,
  type OptionType,
} from '../../core/options/schema.js';
import { boolean, column, integer, text } from '../../core/options/types.js';
import { viewSchema } from '../../core/view.js';
import { plainParts } from '../../sources/pyramid/aggregates.js';
import { FORMAT, VERSION, type Manifest } from '../../sources/pyramid/format.js';
import { checkGrouping } from '../../steps/reductions/grouping.js';
import { checkColumns } from '../../steps/reductions/plan.js';
import type { Reduction } from '../../steps/reductions/reductions.js';
import { reduction } from '../../steps/reductions/schema.js';
import { failing } from './files.js';
import { parseFlags, usageError } from './flags.js';
import { inputFlags, loadDuckDb } from './input.js';
import { BlockWriter } from './pyramid/blocks.js';
import { Duck } from './pyramid/duckdb.js';
import { openInput, type PyramidInput } from './pyramid/input.js';
import { buildLevels } from './pyramid/levels.js';
import { Sorter, stretchRowsOf } from './pyramid/sort.js';
import { numberRows, survey } from './pyramid/survey.js';
import { hashOf, Workspace } from './pyramid/workspace.js';
import { printable, ProgressBar } from './terminal.js';

/** A size such as 500MB or 1.5GiB, in bytes. */
function size(least: string, most?: string): OptionType<string, number> {
  const bytesOf = (value: unknown): number => {
    const [, number, prefix = '', binary] = /^([\d.]+) ?([kmgt])(i)?b?$/i.exec(String(value)) ?? [];
    return Math.floor(Number(number) * (binary ? 1024 : 1000) ** ' kmgt'.indexOf(prefix.toLowerCase()));
  };
  return {
    check: (value, path) =>
      bytesOf(value) >= bytesOf(least) && !(bytesOf(value) > bytesOf(most))
        ? bytesOf(value)
        : path.expected(most ? `a size from ${least} to ${most}` : `a size of at least ${least}`, value),
    fromText: (given) => given,
  };
}

const own = {
  out: required(text),
  x: defaulted(column, 'x'),
  y: defaulted(column, 'y'),
  xScale: viewSchema.xScale,
  yScale: viewSchema.yScale,
  memory: defaulted(size('500MB'), '3GB'),
  fileSize: defaulted(size('50kB', '100MB'), '100MB'),
  leafRows: defaulted(integer(1, 2 ** 20), 2 ** 14),
  overwrite: defaulted(boolean, false),
  quiet: defaulted(boolean, false),
};

type Settings = Checked<typeof own> & { reductions: Reduction[] };

async function build(
  duck: Duck,
  workspace: Workspace,
  input: PyramidInput,
  settings: Settings,
  bar: ProgressBar,
): Promise<Manifest> {
  const { reductions, fileSize, leafRows } = settings;
  const { work, id, job } = workspace;
  const files = await workspace.once('input', () => {
    bar.showStep('Copying');
    return input.toParquet(duck, join(work, 'input.parquet'));
  });
  const numbered = await numberRows(duck, files, input.table, input.rowColumn);
  const { rows, rowColumn } = numbered;
  const wishes = {
    x: { column: settings.x, scale: settings.xScale },
    y: { column: settings.y, scale: settings.yScale },
    reductions,
  };
  const found = await workspace.once('survey', () =>
    survey(duck, work, input, numbered, wishes, (share) => bar.showStep('Survey', share)),
  );
  const context = { duck, workspace, numbered, survey: found, fileSize };
  const stretchRows = await workspace.once('stretch', async () => stretchRowsOf(context));
  const sorter = new Sorter(context, stretchRows);
  await sorter.deal((share) => bar.showStep('Dividing', share));
  const onRows = (done: number): void => bar.showStep('Sorting', done / rows);
  onRows(0);
  const { tree, parts } = await buildLevels(context, sorter.parts(), {
    leafRows,
    interval: stretchRows,
    onRows,
  });
  const written = parts.reduce((sum, part) => sum + part.rows, 0);
  if (written !== rows)
    throw new PixelfoldError(
      'load-failed',
      `the input had ${rows} rows, and then ${written}. Did it change?`,
    );

  const blocks = new BlockWriter(workspace, fileSize);
  const labels = found.labels.map(({ by, list }) => ({ by, list: blocks.json('labels', list) }));
  const {
    curve: { x, y },
    columns,
    aggregates,
    schema,
  } = found;
  return {
    format: FORMAT,
    version: VERSION,
    id,
    job,
    rows,
    rowColumn,
    x,
    y,
    columns,
    aggregates,
    labels,
    schema,
    parts,
    tree,
  };
}

/** Returns the closing line. */
async function run(
  input: PyramidInput,
  settings: Settings,
  bar: ProgressBar,
  signal: AbortSignal,
): Promise<string> {
  const { out, memory, overwrite, quiet: _, ...shaping } = settings;
  const workspace = new Workspace(out, hashOf([VERSION, input.identity, shaping]));
  const { existing, work } = workspace;
  if (input.paths.some((path) => path.startsWith(join(workspace.out, 'rows') + sep)))
    throw usageError(`--out holds some of the input, in ${quote(join(out, 'rows'))}. Choose another.`);
  const isUpToDate = existing?.job === workspace.job && input.isWatertight && !overwrite;
  const isFinished = workspace.lacksOnlyTidying;
  if (existing && !isUpToDate && !isFinished && !overwrite)
    throw new PixelfoldError(
      'write-failed',
      `${quote(out)} holds a pyramid already. Add --overwrite to replace it.`,
    );

  mkdirSync(work, { recursive: true });
  const duck = await Duck.open(work, memory, signal);
  let line = `${out} is up to date.`;
  const { isResumed } = workspace.begin();
  if (!isUpToDate && !isFinished) {
    const manifest = await build(duck, workspace, input, settings, bar);
    workspace.publish(manifest);
    line = `Wrote a pyramid of ${manifest.rows.toLocaleString('en')} rows to ${out}${isResumed ? ', going on from an earlier run' : ''}.`;
  }
  workspace.tidy();
  // After a failure it stays open until the process ends, since another query may still be running.
  duck.close();
  rmSync(work, { recursive: true });
  return line;
}

export async function pyramid(args: string[], signal: AbortSignal): Promise<void> {
  const given = parseFlags(args, { ...own, agg: reduction, ...inputFlags }, true);
  if (!given.has('out')) throw usageError('--out must name the folder to write.');
  const path = new OptionPath('invalid-option', 'pyramid');
  const reductions = given
    .all('agg')
    .map((each) => reduction.check(reduction.fromText(each), path.at('agg')));
  const settings = { ...checkOptions(own, given.read(own), path), reductions };
  // A run that goes on from this one would take its files for more input.
  const holder = given.files.find((file) => `${resolve(settings.out)}${sep}`.startsWith(resolve(file) + sep));
  if (holder !== undefined)
    throw usageError(`--out must lie outside the input ${quote(holder)}. Or name its files one by one.`);
  await loadDuckDb();

  const bar = new ProgressBar(settings.quiet);
  try {
    const input = await openInput(given, { signal, onProgress: bar.show });
    const { table } = input;
    for (const axis of ['x', 'y'] as const) table.numbers(settings[axis], `--${axis}`);
    if (table.resolve(settings.x) === table.resolve(settings.y))
      throw usageError('--x and --y must be two columns.');
    for (const { reduction: part, by } of plainParts(reductions)) {
      checkColumns(table, part, '--agg');
      if (by) checkGrouping(table, by, '--agg');
    }
    const line = await run(input, settings, bar, signal).catch((error: NodeJS.ErrnoException) =>
      error.syscall ? failing('write', error.path ?? settings.out)(error) : Promise.reject(error),
    );
    bar.clear();
    if (!settings.quiet) console.error(printable(line));
  } finally {
    bar.clear();
  }
}

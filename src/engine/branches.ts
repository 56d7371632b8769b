// Which of its two pipelines `when` takes.
import { inView, seenBy } from '../steps/view-parts.js';
import { Table } from '../core/table/table.js';
import { checkInput } from '../core/input.js';
import { OptionPath } from '../core/options/schema.js';
import { isSourceStep, type CheckedStep, type Step } from '../steps/registry.js';
import type { View } from '../core/view.js';
import { rowsOf, type Running } from './analysis-stage.js';
import type { RowSource } from '../sources/source.js';
import { countRows } from './source-stage.js';

/** The columns along the axes of the first glyph, where they are plain ones of this table. */
function axesIn(steps: Step[], table: Table): { x?: string; y?: string } {
  const plain = (name: unknown): string | undefined => {
    const real = typeof name === 'string' ? table.resolve(name) : undefined;
    return real !== undefined && table.column(real, 'when').type !== 'other' ? real : undefined;
  };
  const glyph = (steps as Record<string, unknown>[]).find(
    ({ op }) => isSourceStep({ op } as CheckedStep) || op === 'kde2d',
  );
  return { x: plain(glyph?.x ?? glyph?.x0), y: plain(glyph?.y ?? glyph?.y0) };
}

export async function chooseBranch(
  running: Running,
  step: CheckedStep<'when'>,
  { input, view }: { input: unknown; view?: View | null },
  [before, after]: [CheckedStep[], Step[]],
): Promise<Step[]> {
  if (before.some(({ op }) => op !== 'filter'))
    new OptionPath('invalid-step', step.op).fail(
      'counts rows, so it must come before the step that draws them.',
    );
  const [few, many] = [step.few, step.many] as Step[][];
  let count = 0;
  for (const item of [checkInput(input)].flat()) {
    const rows = rowsOf(running, item, step, before);
    const axes =
      step.x === undefined && step.y === undefined ? axesIn([...many, ...few, ...after], rows.table) : step;
    rows.check(axes.x, axes.y);
    const shown = inView(axes, seenBy(step, view));
    const source = rows.table.source as RowSource | undefined;
    count += source
      ? await countRows(
          running.engine,
          source,
          [...(before as CheckedStep<'filter'>[]), ...shown],
          running.options,
        )
      : (await rows.where(...shown).select()).size;
  }
  return count <= step.maxRows ? few : many;
}

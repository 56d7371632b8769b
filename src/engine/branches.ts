import type { Table } from '../data/table.js';
import { isSourceStep, type CheckedStep } from '../pipeline/steps.js';

/** The columns along the axes of the first glyph in either branch, where they are plain ones of this table. */
export function axesIn({ few, many }: CheckedStep<'when'>, table: Table): { x?: string; y?: string } {
  const glyph = ([...many, ...few] as Record<string, unknown>[]).find(
    ({ op }) => op !== 'filter' && (isSourceStep({ op } as CheckedStep) || op === 'kde2d'),
  );
  const plain = (name: unknown): string | undefined => {
    const real = typeof name === 'string' ? table.resolve(name) : undefined;
    return real !== undefined && table.column(real, 'when').type !== 'other' ? real : undefined;
  };
  return { x: plain(glyph?.x ?? glyph?.x0), y: plain(glyph?.y ?? glyph?.y0) };
}

import type { LastStage } from '../../../engine/engine.js';
import { checkInput } from '../../../core/input.js';
import { checkSteps, hasStages, isStage } from '../../../steps/registry.js';
import { sharedEngine } from '../../data/shared.js';
import { Latest } from '../../shared/latest.js';

/** Steps that keep the names and the meaning of a table's columns. */
const KEEP_COLUMNS = [
  'filter',
  'when',
  'downsample',
  'decimate',
  'rolling',
  'rollingOutliers',
  'resample',
  'stairs',
];

export interface Drawn extends Pick<LastStage, 'input' | 'steps'> {
  /** Whether a region of its axes says which of the input's rows to select. */
  selects: boolean;
}

/** A plot needs a layer's axes before it can pick a view. So steps that make the table to draw are first run without one. */
export class Staging {
  readonly answer: Latest<Drawn>;

  constructor(onAnswer: () => void) {
    this.answer = new Latest(onAnswer);
  }

  /** What is drawn in the end. Until that is known, it is what was drawn before, if anything. */
  drawn(input: unknown, steps: unknown[]): Drawn | undefined {
    const checked = checkSteps(steps);
    const end = checked.findIndex((step) => step.op !== 'filter');
    const before = checked.filter((step) => isStage(step));
    if (end < 0 || !hasStages(checked)) {
      this.answer.clear();
      return { input, steps: steps as Drawn['steps'], selects: true };
    }
    const selects = before.every(
      ({ op }) => KEEP_COLUMNS.includes(op) || op === 'kde2d' || op === 'contours',
    );
    const key = JSON.stringify([[checkInput(input)].flat().map((item) => item.key), checked]);
    this.answer.ask(key, async () => {
      const last = await (await sharedEngine()).lastStage({ input, steps }, undefined, 'axes');
      const rest = last.steps.length > 0 ? checkSteps(last.steps) : [];
      // What follows the first picture of the view has the same axes.
      const cut = rest.findIndex((step) => isStage(step) && step.op !== 'kde2d');
      return { input: last.input, steps: cut < 0 ? last.steps : last.steps.slice(0, cut), selects };
    });
    return this.answer.value;
  }
}

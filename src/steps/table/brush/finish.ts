// From a state that was folded on the page to the cells that a backend would have made of the same rows.
import { inSlices } from '../../../core/pace.js';
import type { FullView } from '../../../core/view.js';
import type { Glyph } from '../../glyphs/glyph.js';
import { planParts, type Scene } from '../../glyphs/scene.js';
import { reductionFor } from '../../reductions/cpu/index.js';
import type { ReductionOrder } from '../../reductions/cpu/orders.js';
import type { ReductionPlan } from '../../reductions/plan.js';
import { freshMemory } from './row-folder.js';

/** One reduction of the selected rows, not yet finished. */
export interface Folded {
  glyph: Glyph;
  view: FullView;
  plan: ReductionPlan;
  order: ReductionOrder;
  state: ArrayBuffer;
}

/** As the CPU backend finishes it. Only sums can come out otherwise on a GPU, in their last bit. */
export function* finish({ state, order, plan: { lookup } }: Folded): Generator<unknown, ArrayBuffer> {
  const cells = yield* reductionFor(order).finish(state, freshMemory);
  if (!lookup) return cells;
  const rows = new Int32Array(cells);
  const found = new Float64Array(rows.length);
  yield* inSlices(0, rows.length, (from, to) => {
    for (let cell = from; cell < to; cell++) found[cell] = rows[cell] < 0 ? NaN : lookup.values[rows[cell]];
  });
  return found.buffer;
}

/** A scene with no row left to read, so that the backend only rounds these sums. */
export function sceneOfSums({ glyph, view, plan, order, state }: Folded): Scene {
  const parts = planParts(glyph.primitives(view), view, plan, false).map((part) => ({
    ...part,
    visible: { ...part.visible, blocks: new Uint32Array() },
  }));
  const states = async (): Promise<Float64Array<ArrayBuffer>> => new Float64Array(state);
  return { parts, view, plan, rows: glyph.table.length, seed: { order, states } };
}

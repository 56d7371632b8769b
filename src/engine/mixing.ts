// Decides for one view whether a `by` is aggregated as the sums of its colours, in place of its layers.
import { completeView } from '../core/dimensions.js';
import { checkRows } from '../core/limits.js';
import { loadPart } from '../core/on-demand.js';
import type { Grid } from '../core/values.js';
import { checkView, type FullView } from '../core/view.js';
import type { AnyCheckedStep } from '../steps/definition.js';
import { isPointLike, primitiveCount, type Glyph } from '../steps/glyphs/glyph.js';
import { planGlyph } from '../steps/glyphs/plan-glyph.js';
import { planParts } from '../steps/glyphs/scene.js';
import { blockSize } from '../steps/glyphs/spatial/blocks.js';
import { planMixing, type Mixing } from '../steps/mixing.js';
import { MIX_DEPTH } from '../steps/reductions/states/mix.js';
import type { GlyphStep } from '../steps/traits.js';
import type { Flow, Run } from './flow.js';

/** Adding a sample's colour, rather than counting it, costs about as much as clearing and shading this many cells. */
const CELLS_PER_SAMPLE = 2;

type Build = (steps: AnyCheckedStep[]) => Promise<{ flow: Flow }>;

/** The steps to run in place of these, which give the same picture. `build` makes the graph of some steps. */
export async function withMixing(
  run: Run,
  { host, view: given }: Flow,
  steps: [GlyphStep, ...AnyCheckedStep[]],
  build: Build,
): Promise<AnyCheckedStep[]> {
  const [first] = steps;
  const { signal } = run.options;
  // Each item of a list has categories of its own, and they share one step.
  if (Array.isArray(host.checked)) return steps;
  // Copies of the points could fill the cells that are counted on to be empty.
  if (given?.wrap) return steps;
  checkRows(host.checked, first.op);
  const glyph = await planGlyph(host.checked, first);
  const mixing = await planMixing(glyph, steps, signal);
  if (!mixing) return steps;

  if (glyph.table.source) {
    const { canMix } = await loadPart(() => import('../sources/grids.js'));
    if (!canMix(first)) return steps;
  } else {
    const view = await completeView(checkView(given), [glyph.dimensions], signal);
    const { pays, hasEmptyCell } = forecast(run, glyph, view, mixing);
    if (!pays) return steps;
    if (hasEmptyCell) return mixing.steps;
  }
  if (!mixing.needsEmptyCell) return mixing.steps;
  const { flow } = await build(mixing.steps.slice(0, mixing.end));
  return (await hasSparsePixel(run, flow, mixing.layers)) ? mixing.steps : steps;
}

/** What can be told before anything is aggregated. `hasEmptyCell` is set only if that is certain. */
function forecast(
  { runner }: Run,
  glyph: Glyph,
  view: FullView,
  { layers, reach }: Mixing,
): { pays: boolean; hasEmptyCell: boolean } {
  const all = glyph.primitives(view).map((each) => runner.indexed(each));
  let samples = 0;
  for (const { primitives, visible } of planParts(
    all,
    view,
    { measure: { kind: 'count', once: false } },
    false,
  )) {
    const size = Math.min(blockSize(primitives), primitiveCount(primitives));
    if (isPointLike(primitives)) samples += size * visible.blocks.length;
    else for (const cost of visible.costs) samples += size * cost;
  }
  const pixels = view.width * view.height;
  const cells = pixels * layers;
  const { maxBytes } = runner.backend;
  // If the sums do not fit either, the error should speak of the layers that the user asked for.
  const sumsFit = 4 * (MIX_DEPTH * pixels + layers) <= maxBytes;
  return {
    pays: sumsFit && (cells > CELLS_PER_SAMPLE * samples || 4 * cells > maxBytes),
    hasEmptyCell: all.every(isPointLike) && samples * reach < cells,
  };
}

/** Whether a pixel of some sums has fewer samples than there are categories, and so lacks one. */
async function hasSparsePixel(
  { runner, options }: Run,
  { host, pixels }: Flow,
  layers: number,
): Promise<boolean> {
  const isIn = (words: ArrayLike<number>): boolean => {
    for (let first = 0; first < words.length; first += MIX_DEPTH) if (words[first] < layers) return true;
    return false;
  };
  if (!pixels) return isIn((host.given as Grid).data);
  const read = async (rows: number): Promise<Uint32Array> => {
    const bytes = await runner.request(async (batch, evaluate) => {
      const sums = await evaluate(pixels.nodes[0]);
      if (sums.kind !== 'grid') throw new Error('The sums of colours are one grid.');
      return batch.read(sums.store, 0, 4 * MIX_DEPTH * sums.width * Math.min(rows, sums.height));
    }, options);
    return new Uint32Array(bytes);
  };
  // The first row nearly always has one.
  return isIn(await read(1)) || isIn(await read(Infinity));
}

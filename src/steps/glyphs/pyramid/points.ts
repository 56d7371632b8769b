// The pyramid of indexed points: a tree of patches over the index's blocks. A view takes the coarsest patches whose
// cells do not cross its edges, and leaves to the backend the blocks that are too sparse to have one.
import { snapView, type Lattice } from '../../../core/lattice.js';
import { inSlices, paced } from '../../../core/pace.js';
import { fittedBins, spacingOf } from '../../../core/spacing.js';
import { TRANSFORMS, type FullView } from '../../../core/view.js';
import { reductionOrder } from '../../reductions/cpu/order-of.js';
import { layerCount } from '../../reductions/plan.js';
import { finishCounts } from '../../reductions/states/count.js';
import type { Points } from '../glyph.js';
import { planParts, type Scene, type Sketch } from '../scene.js';
import { blockSize } from '../spatial/blocks.js';
import { bytesPerCell, cellStatesOf, emptyStates, type CellStates, type StateArray } from './cell-states.js';
import { NO_POINTS, PatchBuilder } from './patch-builder.js';
import { addPatch, isInView, placesInView, type Patch, type Placed } from './patch.js';
import { repays, type Pyramid, type PyramidPlan } from './pyramid.js';
import { buildTree, bytesOfTree, descend, NODE_BYTES, nodeCount, type Tree } from './tree.js';

/** The most memory for each point, in bytes. */
const BUDGETS = { count: 4, others: 8 };

/** How many levels finer a view's pixels are along y than along x. */
export function skewOf(lattice: Lattice, { width, height, xRange, yRange }: FullView): number {
  const level = (axis: 'x' | 'y', [from, to]: number[], pixels: number): number => {
    const { forward } = TRANSFORMS[lattice[axis].scale];
    return Math.log2(lattice[axis].span * pixels) - Math.log2(Math.abs(forward(to) - forward(from)));
  };
  return level('y', yRange, height) - level('x', xRange, width);
}

export function* buildPointPyramid(given: PyramidPlan, points: Points): Generator<void, Pyramid | undefined> {
  const { plan, rows, mask, lattice, view } = given;
  const order = reductionOrder([points], plan, rows, 1);
  const states = cellStatesOf(order, layerCount(plan));
  if (!states) return undefined;
  const blocks = Math.ceil(points.x.length / blockSize(points));
  const budget = points.x.length * (order.kind === 'count' ? BUDGETS.count : BUDGETS.others);
  const maxBytes = budget / nodeCount(blocks) - NODE_BYTES;
  if (!(maxBytes > 0)) return undefined;
  const skew = Math.floor(skewOf(lattice, view));
  const builder = new PatchBuilder({ points, plan, mask, lattice, skew, order, states, maxBytes });
  const tree = yield* buildTree(
    blocks,
    (block) => builder.ofBlock(block),
    (children) => builder.join(children),
  );
  return new PointPyramid(tree, lattice, states);
}

class PointPyramid implements Pyramid {
  readonly bytes: number;
  readonly latticeAxes: Pyramid['latticeAxes'] = ['x', 'y'];
  readonly #tree: Tree<Patch>;
  readonly #lattice: Lattice;
  readonly #states: CellStates;

  constructor(tree: Tree<Patch>, lattice: Lattice, states: CellStates) {
    this.#tree = tree;
    this.#lattice = lattice;
    this.#states = states;
    this.bytes = bytesOfTree(tree, (patch) =>
      patch === NO_POINTS ? 0 : patch.states.byteLength + patch.x.ends.byteLength + patch.y.ends.byteLength,
    );
  }

  sceneOf(sketch: Sketch): Scene | undefined {
    if (!this.#mayFit(sketch)) return undefined;
    const { primitives, view, plan, rows } = sketch;
    const [{ x, y, visible }] = planParts([primitives], view, plan, false);
    const placed: Placed[] = [];
    let folded = 0;
    const left = descend(this.#tree, (patch, blocks) => {
      if (!isInView(patch.x, x) || !isInView(patch.y, y)) return true;
      const columns = placesInView(patch.x, x);
      const ownRows = columns && placesInView(patch.y, y);
      if (!ownRows) return false;
      placed.push({ patch, columns, rows: ownRows });
      folded += blocks;
      return true;
    });
    const pixels = view.width * view.height;
    const spared = (visible.blocks.length - left.length) * blockSize(primitives);
    if (!repays(spared, pixels * bytesPerCell(this.#states))) return undefined;
    const order = reductionOrder([primitives], plan, rows, pixels);
    return {
      ...{ view, plan, rows },
      parts: [{ primitives, x, y, visible: { ...visible, blocks: Uint32Array.from(left), folded } }],
      seed: { order, states: (signal) => paced(this.#merge(placed, sketch), signal) },
    };
  }

  /** Whether a view's edges pass between cells: along the lattice, or between evenly spaced values. */
  #mayFit({ view, primitives }: Sketch): boolean {
    const snapped = snapView(this.#lattice, view);
    const fits = (axis: 'x' | 'y', pixels: number): boolean => {
      const range = view[`${axis}Range`];
      if (range.every((end, i) => end === snapped[`${axis}Range`][i])) return true;
      const spacing = spacingOf(primitives[axis]);
      return spacing !== undefined && fittedBins(range, pixels, spacing) !== undefined;
    };
    return fits('x', view.width) && fits('y', view.height);
  }

  *#merge(placed: Placed[], { view, plan: { measure } }: Sketch): Generator<void, StateArray> {
    const merged = emptyStates(this.#states, view.width * view.height);
    for (const each of placed) yield addPatch(each, merged, view.width, this.#states);
    if (measure.kind === 'count' && measure.once)
      yield* inSlices(0, merged.length, (from, to) => finishCounts(measure, merged, from, to));
    return merged;
  }
}

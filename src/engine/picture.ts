import { categoryScale, FINDINGS_BYTES, rampScale, type ColorScale } from '../steps/image/color-scale.js';
import { planPaint } from '../steps/image/shade-plan.js';
import type { Frame } from '../core/input.js';
import type { Range } from '../core/options/types.js';
import type { Reduction } from '../steps/reductions/reductions.js';
import type { CheckedStep } from '../steps/registry.js';
import { frameOf, type GridShape, type Stored, type StoredImage } from '../core/stored.js';
import { derive, type Node } from './graph.js';
import { Inspector, type InspectOptions, type Inspection } from './inspector.js';
import { gridToShade } from './operations.js';
import type { Evaluate, Runner } from './runner.js';
import type { Batch } from './backend.js';

/** Every chain of nodes from an input to this one, the topmost in a stack first. */
function pathsTo(node: Node): Node[][] {
  if (node.origin || node.inputs.length === 0) return [[node]];
  return node.inputs
    .toReversed()
    .flatMap(pathsTo)
    .map((path) => [...path, node]);
}

const shadeIn = (path: Node[]): Node | undefined => path.find(({ step }) => step?.op === 'shade');

/**
 * What was drawn to a canvas, and the means to ask about it later. It holds no GPU memory: whatever the
 * engine's cache has dropped is made again.
 */
export class Picture {
  readonly frame: Frame;
  /** The reduction that the colours show. */
  readonly reduction?: Reduction;
  readonly #runner: Runner;
  readonly #inspectors: Inspector[];
  readonly #shading?: { node: Node; step: CheckedStep<'shade'>; grid: GridShape };
  #scale?: Promise<ColorScale | undefined>;

  static async of(runner: Runner, node: Node, evaluate: Evaluate<unknown>): Promise<Picture> {
    const paths = pathsTo(node);
    const origins = paths.map(([start]) => start).filter(({ origin }) => origin);
    const values = new Map<Node, Stored<unknown>>();
    for (const each of [node, ...origins, ...(shadeIn(paths[0])?.inputs ?? [])])
      values.set(each, await evaluate(each));
    return new Picture(runner, node, (each) => values.get(each)!);
  }

  private constructor(runner: Runner, node: Node, evaluate: (node: Node) => Stored<unknown>) {
    const paths = pathsTo(node);
    this.frame = frameOf(evaluate(node) as StoredImage<unknown>);
    this.#runner = runner;
    this.#inspectors = paths
      .filter(([start]) => start.origin)
      .map(
        (path) =>
          new Inspector(
            runner,
            path,
            evaluate(path[0]),
            (shadeIn(path)?.step as CheckedStep<'shade'> | undefined)?.grid,
          ),
      );
    const { origin } = paths[0][0];
    this.reduction = origin && 'agg' in origin ? origin.agg : undefined;
    const shade = shadeIn(paths[0]);
    if (shade?.step?.op === 'shade') {
      this.#shading = {
        node: shade,
        step: shade.step,
        grid: gridToShade(evaluate(shade.inputs[0]), shade.step),
      };
    }
  }

  /** Categories are known on the host. A ramp's values take a readback, made only if `withRamp` asks for it. */
  async colorScale(withRamp: boolean): Promise<ColorScale | undefined> {
    if (!this.#shading) return undefined;
    const { node, step, grid } = this.#shading;
    const paint = planPaint(grid, step);
    if (paint.kind !== 'ramp') return categoryScale(paint, grid.categories);
    if (!withRamp) return undefined;
    return (this.#scale ??= this.#findings(node).then((findings) => rampScale(paint, step.how, findings)));
  }

  /** The lowest and highest value that was shaded, whatever the span. Undefined if there is none, or no ramp. */
  async valueRange(): Promise<Range | undefined> {
    if (!this.#shading || planPaint(this.#shading.grid, this.#shading.step).kind !== 'ramp') return undefined;
    const step = { ...this.#shading.step, how: 'linear', span: undefined } as const;
    const node = derive(step, this.#shading.node.inputs, (operations, [grid]) =>
      operations.apply(step, grid),
    );
    const [low, , high] = await this.#findings(node);
    return Number.isNaN(low) ? undefined : [low, high];
  }

  async #findings(node: Node): Promise<Float64Array> {
    const bytes = await this.#runner.request(async <S>(batch: Batch<S>, evaluate: Evaluate<S>) =>
      batch.read(((await evaluate(node)) as StoredImage<S>).findings!, 0, FINDINGS_BYTES),
    );
    return new Float64Array(bytes);
  }

  cancelInspections(): void {
    for (const inspector of this.#inspectors) inspector.cancel();
  }

  async inspect(x: number, y: number, options: InspectOptions): Promise<Inspection | undefined> {
    for (const inspector of this.#inspectors) {
      const found = await inspector.inspect(x, y, options);
      if (found) return found;
    }
    return undefined;
  }
}

import type { Frame } from '../core/input.js';
import type { Range } from '../core/options/types.js';
import { frameOf, type Stored, type StoredImage } from '../core/stored.js';
import { withOptions, type AnyCheckedStep } from '../steps/definition.js';
import type { ColorScale, RampScale } from '../steps/image/color-scale.js';
import type { RampReader, Shading } from '../steps/pixels.js';
import type { Reduction } from '../steps/reductions/reductions.js';
import type { Batch } from './backend.js';
import { nodesAfter, pixelDefinitionOf, type Node } from './graph.js';
import { Inspector, type InspectOptions, type Inspection } from './inspector.js';
import type { Evaluate, Runner } from './runner.js';

/** Every chain of nodes from an input to this one, the topmost in a stack first. */
function pathsTo(node: Node): Node[][] {
  if (node.origin || node.inputs.length === 0) return [[node]];
  return node.inputs
    .toReversed()
    .flatMap(pathsTo)
    .map((path) => [...path, node]);
}

/** A node whose step colours a grid by its values. */
interface Shaded {
  node: Node;
  step: AnyCheckedStep;
  shading: Shading<AnyCheckedStep>;
}

function shadedIn(path: Node[]): Shaded | undefined {
  for (const node of path) {
    const shading = pixelDefinitionOf(node)?.shading;
    if (node.step && shading) return { node, step: node.step, shading };
  }
  return undefined;
}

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
  /** With the value that it coloured, of which only the shape is used. */
  readonly #shaded?: Shaded & { input: Stored<unknown> };
  #ramp?: Promise<RampScale | undefined>;

  static async of(runner: Runner, node: Node, evaluate: Evaluate<unknown>): Promise<Picture> {
    const paths = pathsTo(node);
    const image = (await evaluate(node)) as StoredImage<unknown>;
    const inspectors: Inspector[] = [];
    for (const path of paths.filter(([start]) => start.origin)) {
      const shaded = shadedIn(path);
      inspectors.push(
        new Inspector(runner, path, await evaluate(path[0]), shaded?.shading.gridName(shaded.step)),
      );
    }
    const [topmost] = paths;
    const { origin } = topmost[0];
    // An image may be turned into a grid and coloured again, and the legend is of the colours on screen.
    const shaded = shadedIn(topmost.toReversed());
    return new Picture(
      runner,
      frameOf(image),
      inspectors,
      origin && 'agg' in origin ? origin.agg : undefined,
      shaded && { ...shaded, input: await evaluate(shaded.node.inputs[0]) },
    );
  }

  private constructor(
    runner: Runner,
    frame: Frame,
    inspectors: Inspector[],
    reduction?: Reduction,
    shaded?: Shaded & { input: Stored<unknown> },
  ) {
    this.frame = frame;
    this.reduction = reduction;
    this.#runner = runner;
    this.#inspectors = inspectors;
    this.#shaded = shaded;
  }

  /** Categories are known on the host. A ramp's values take a readback, made only if `withRamp` asks for it. */
  async colorScale(withRamp: boolean): Promise<ColorScale | undefined> {
    if (!this.#shaded) return undefined;
    const { node, step, shading, input } = this.#shaded;
    const scale = await shading.scale(step, input);
    if (scale.kind === 'categories') return scale;
    if (!withRamp) return undefined;
    this.#ramp ??= this.#readRamp(node, scale);
    return this.#ramp;
  }

  /** The lowest and highest value that was shaded, whatever the span. Undefined if there is none, or no ramp. */
  async valueRange(): Promise<Range | undefined> {
    if (!this.#shaded) return undefined;
    const { node, step, shading, input } = this.#shaded;
    const unclipped = withOptions(step, shading.unclipped(step));
    const scale = await shading.scale(unclipped, input);
    if (scale.kind === 'categories') return undefined;
    // Colours do not depend on how the cells are spaced.
    const [shaded] = nodesAfter(unclipped, node.inputs, false);
    const ramp = await this.#readRamp(shaded, scale);
    return ramp && [ramp.low, ramp.high];
  }

  async #readRamp(node: Node, reader: RampReader): Promise<RampScale | undefined> {
    const findings = await this.#runner.request(async <S>(batch: Batch<S>, evaluate: Evaluate<S>) =>
      batch.read(((await evaluate(node)) as StoredImage<S>).findings!, 0, reader.findingsBytes),
    );
    return reader.read(findings);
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

// The pyramids over one x column: one for each y, reduction, filter, pair of scales and shape of pixel in use.
import { unlessAborted } from '../../../core/errors.js';
import { latticeAxis, type Lattice, type LatticeAxis } from '../../../core/lattice.js';
import { paced } from '../../../core/pace.js';
import type { Numbers } from '../../../core/table/numbers.js';
import { idOf } from '../../../core/util.js';
import { TRANSFORMS, type FullView, type Scale } from '../../../core/view.js';
import type { Shortcuts } from '../aggregate.js';
import type { Measure } from '../../reductions/measure.js';
import { layerCount } from '../../reductions/plan.js';
import type { Primitives, Scales } from '../glyph.js';
import type { Scene, Sketch } from '../scene.js';
import { samplePlace } from '../spatial/sample.js';
import { buildLinePyramid, canMergeLines } from './lines.js';
import { buildPointPyramid, skewOf } from './points.js';
import type { Pyramid, PyramidPlan } from './pyramid.js';

/** Further reductions and filters are scanned, so that many small multiples cannot use up the memory. */
const MAX_PYRAMIDS = 8;
/** A pyramid serves pixels whose shape is within this many levels of those that it was built for. */
const MAX_SKEW = 2;
const SAMPLE_SIZE = 1024;
/** The values at each end of the sample that may be outliers. */
const TRIMMED = 0.01;

export function latticeOf({ x, y }: Primitives, { xScale, yScale }: Scales): Lattice {
  return { x: axisOf(x, xScale), y: axisOf(y, yScale) };
}

function axisOf({ values }: Numbers, scale: Scale): LatticeAxis {
  const [low, high] = TRANSFORMS[scale].domain;
  const sample = Float64Array.from({ length: SAMPLE_SIZE }, (_, i) => values[samplePlace(i, values.length)])
    .filter((value) => value > low && value < high)
    .sort();
  const trimmed = Math.floor(sample.length * TRIMMED);
  return latticeAxis([sample[trimmed] ?? 1, sample[sample.length - 1 - trimmed] ?? 1], scale);
}

const skewBetween = ({ lattice, view }: Entry, other: FullView): number =>
  Math.abs(skewOf(lattice, view) - skewOf(lattice, other));

/** Whether a view's pixels have about the shape that a pyramid was built for. That of a line serves any. */
export const suits = (entry: Entry, view: FullView): boolean =>
  entry.kind === 'lines' || skewBetween(entry, view) <= MAX_SKEW;

/** Measures that differ only in how they finish share their states. */
function stateOf(measure: Measure, { kind }: Primitives): unknown[] {
  if (measure.kind === 'count') return [measure.kind, kind === 'lines' && measure.once];
  return measure.kind === 'sums'
    ? [measure.kind, measure.squares]
    : [measure.byRow, measure.highest, measure.n];
}

function keyOf({ primitives, plan, view }: Sketch, filter?: string): string {
  const { measure, value, groups, categoryFold } = plan;
  const columns = [primitives.y, primitives.rows, value, groups?.codes].map(
    (column) => column && idOf(column),
  );
  return JSON.stringify([
    primitives.kind,
    primitives.kind === 'lines' && [primitives.width, primitives.closed],
    columns,
    stateOf(measure, primitives),
    layerCount(plan),
    categoryFold,
    filter,
    view.xScale,
    view.yScale,
  ]);
}

function* buildPyramid(given: PyramidPlan): Generator<void, Pyramid | undefined> {
  const { primitives } = given;
  if (primitives.kind === 'points' && primitives.blocks) return yield* buildPointPyramid(given, primitives);
  if (primitives.kind === 'lines' && canMergeLines(given)) return yield* buildLinePyramid(given, primitives);
  return undefined;
}

/** One pyramid, built or on its way. */
export interface Entry extends Pick<PyramidPlan, 'lattice' | 'view'> {
  key: string;
  kind: Primitives['kind'];
  /** The id of its y column. */
  y: number;
  built?: Pyramid;
  building?: Promise<void>;
  controller: AbortController;
  holders: number;
}

/** A filter's key, and the means to read its mask. */
export interface Filter {
  key: string;
  read(signal: AbortSignal): Promise<Uint32Array>;
}

export class Pyramids implements Shortcuts {
  readonly #entries = new Set<Entry>();

  /** Callers share a pyramid, which lasts until each has released it. Undefined if there are too many. */
  async hold(given: PyramidPlan, filter?: Filter, signal?: AbortSignal): Promise<Entry | undefined> {
    const { lattice, view, primitives } = given;
    const key = keyOf(given, filter?.key);
    const y = idOf(primitives.y);
    const peers = [...this.#entries].filter((each) => each.y === y);
    let entry = peers.find((each) => each.key === key && suits(each, view));
    if (!entry && peers.length >= MAX_PYRAMIDS) return undefined;
    entry ??= { key, kind: primitives.kind, y, lattice, view, controller: new AbortController(), holders: 0 };
    this.#entries.add(entry);
    entry.holders++;
    try {
      await unlessAborted((entry.building ??= build(entry, given, filter)), signal);
      return entry;
    } catch (error) {
      this.release(entry);
      throw error;
    }
  }

  release(entry: Entry): void {
    if (--entry.holders > 0) return;
    entry.controller.abort();
    this.#entries.delete(entry);
  }

  sceneOf(sketch: Sketch, filter?: string): Scene | undefined {
    const { view } = sketch;
    const key = keyOf(sketch, filter);
    const [nearest] = [...this.#entries]
      .filter((entry) => entry.built && entry.key === key)
      .sort((a, b) => skewBetween(a, view) - skewBetween(b, view));
    return nearest?.built?.sceneOf(sketch);
  }
}

async function build(entry: Entry, given: PyramidPlan, filter?: Filter): Promise<void> {
  const { signal } = entry.controller;
  entry.built = await paced(buildPyramid({ ...given, mask: await filter?.read(signal) }), signal);
}

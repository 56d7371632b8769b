// Whether a layer's lines or areas are drawn solid, and in which colours.
import { loadPart } from '../../../core/on-demand.js';
import { remember } from '../../../core/util.js';
import type { Plan } from '../../../engine/plan.js';
import type { Table } from '../../../core/table/table.js';
import { fillsView, dependsOnView } from '../../../steps/traits.js';
import type { Labels } from '../../data/labels.js';
import { cssColor } from '../../shared/format.js';
import { asksForPixels } from './look.js';
import type { Coloring } from './markers.js';
import { shadeIn } from './pipeline-controller.js';
import type { Pipeline } from './pipeline.js';
import type { StrokeStyle, StyledStrokes } from './strokes.js';

type StrokeCode = typeof import('./strokes.js');

/** Paints and searches a layer's strokes. */
export class Solid {
  readonly code: StrokeCode;
  /** Set if the colours stand for a column. */
  coloring?: Coloring;
  /** The room that its shapes need at the ends of the axes. */
  padding?: number;
  readonly #pipeline: Pipeline;
  readonly #style: Omit<StrokeStyle, 'colorOf'>;
  readonly #made = new WeakMap<Plan, Promise<StyledStrokes | undefined>>();

  /** Undefined if the layer is to be a density. */
  static async of(
    pipeline: Pipeline,
    given: Record<string, unknown>,
    isOverlaid: boolean,
  ): Promise<Solid | undefined> {
    if (asksForPixels(given) || given.lineWidth === 0) return undefined;
    const steps = pipeline.stepsAt(1);
    if (steps.slice(0, steps.findIndex(fillsView)).some(dependsOnView)) return undefined;
    const code = await loadPart(() => import('./strokes.js'));
    const strokes = await code.fewStrokesOf(pipeline.outline);
    if (!strokes) return undefined;
    const width = given.lineWidth as number | undefined;
    const solid = new Solid(code, pipeline, {
      width,
      opacity: typeof given.alpha === 'number' ? given.alpha / 255 : undefined,
      isOverlaid: isOverlaid || (pipeline.reduction?.type === 'by' && given.yStack === undefined),
      isBand: given.yError !== undefined,
    });
    solid.padding = code.paddingOf(strokes, width);
    return solid;
  }

  private constructor(code: StrokeCode, pipeline: Pipeline, style: Omit<StrokeStyle, 'colorOf'>) {
    this.code = code;
    this.#pipeline = pipeline;
    this.#style = style;
  }

  /** The shapes of a plan, in the colours of its shading. */
  strokesOf(plan: Plan, labels: Labels): Promise<StyledStrokes | undefined> {
    return remember(this.#made, plan, async () => {
      const strokes = await this.code.strokesOf(await plan.outline());
      const colorOf = strokes && this.#colorsOf(plan, strokes.table, labels);
      return colorOf && { ...strokes, style: { ...this.#style, colorOf } };
    });
  }

  #colorsOf(plan: Plan, table: Table, labels: Labels): StrokeStyle['colorOf'] {
    const shade = shadeIn(plan.steps);
    const { reduction } = this.#pipeline;
    if (shade && reduction) {
      const coloring = this.code.coloringOf(table, reduction, shade, labels);
      this.coloring = coloring;
      return (row) => cssColor(coloring.colorOf(row));
    }
    const color = shade && 'single' in shade.cmap ? cssColor(shade.cmap.single) : undefined;
    return () => color;
  }
}

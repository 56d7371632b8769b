import { css } from 'lit';
import { shiftsInto, viewOfCopy } from '../../core/longitudes.js';
import { wrapError } from '../../core/errors.js';
import type { FullView } from '../../core/view.js';
import type { Reduction } from '../../steps/reductions/reductions.js';
import { AXES, type Axis } from '../contracts.js';
import type { Hit } from '../events.js';
import { clipTo, longitudesOf, homeView, inspectCopy, turnAround } from './copies.js';
import { contentOf, isContent, type Axes } from './layer-axis.js';
import { LayerElement } from './layer.js';
import { legendFilter } from './life/conditions.js';
import { frameOf } from './life/frame.js';
import { RowSubset } from './life/row-subset.js';
import { CanvasSurface } from './life/surfaces.js';
import type { ComputeTask, Frame, LayerTask, PrepareTask, Results, Scope } from './life/tasks.js';

export interface CanvasTask<Result, Options> extends LayerTask<Options> {
  rows: RowSubset;
  signal: AbortSignal;
  /** The first result. Like the view, it is absent while that is being computed. */
  prepared?: Result;
}

/**
 * A layer that has the engine reduce its rows to something small, and paints that on a 2D canvas. It prepares by
 * computing a first result, of all rows and without a view.
 */
export abstract class CanvasLayer<Result, Options> extends LayerElement<
  Options,
  Result,
  Result,
  CanvasRenderingContext2D
> {
  static override styles = [
    LayerElement.styles,
    css`
      :host {
        color: var(--_accent);
      }
    `,
  ];

  /** The axes whose ranges a result depends on. @internal */
  protected abstract followedAxes(options: Options): readonly Axis[];

  /** The `by` whose categories the legend can switch off. @internal */
  protected groupingOf(_options: Options): Reduction | undefined {
    return undefined;
  }

  /** @internal */
  abstract override compute(task: CanvasTask<Result, Options>): Result | Promise<Result>;

  /** @internal */
  get swatch(): string {
    return this.renderContext.color;
  }

  /** @internal */
  async prepare({ options, input, filters, signal }: PrepareTask<Options>): Promise<Result> {
    const rows = new RowSubset(input, [...filters, ...legendFilter(this.colors, this.groupingOf(options))]);
    return this.compute({ options, rows, signal, run: rows.runner(undefined) });
  }

  /** @internal */
  override scope(_prepared: Result, options: Options): Scope {
    return { groupedBy: this.groupingOf(options), ignoresOwnPlot: true };
  }

  /** @internal */
  override followed(_prepared: Result, view: FullView, options: Options): unknown {
    const sides = { x: view.width, y: view.height };
    return this.followedAxes(options).map((axis) => [
      view[`${axis}Range`],
      view[`${axis}Scale`],
      sides[axis],
      view.wrap,
    ]);
  }

  /** @internal */
  override async computeSubset(
    task: ComputeTask<Options, Result, CanvasRenderingContext2D>,
  ): Promise<Result> {
    const isOfAllRows = task.rows.selections.length === this.lifeCycle.conditions?.own.length;
    if (isOfAllRows && this.followedAxes(task.options).length === 0) return task.prepared;
    try {
      if (!task.view.wrap) return await this.compute(task);
      const view = homeView(task.view, longitudesOf(this));
      const atHome = { ...task, view, run: task.rows.runner(view) };
      return await this.compute(atHome);
    } catch (error) {
      throw wrapError(error, 'invalid-option', this.localName);
    }
  }

  /** Later results widen the axes that it does not follow. The others keep their first range, or each zoom would move them. @internal */
  override axesOf(prepared: Result, options: Options, results?: Results<Options, Result, Result>): Axes {
    const axes = { ...this.axes(prepared, options) };
    const later = [results?.all, results?.selected].flatMap((result) =>
      results && result !== undefined ? this.axes(result, results.options) : [],
    );
    for (const axis of AXES.filter((each) => !this.followedAxes(options).includes(each))) {
      const first = axes[axis];
      if (first && !isContent(first))
        axes[axis] = contentOf(
          first,
          later.flatMap((each) => each[axis] ?? []),
        );
    }
    return axes;
  }

  /** @internal */
  paintCopies(context: CanvasRenderingContext2D, result: Result, frame: Frame<Options>): void {
    const { options, isUnselected, pixelRatio } = frame;
    const turn = turnAround(longitudesOf(this));
    for (const shift of shiftsInto(frame.view.xRange, turn)) {
      const view = viewOfCopy(frame.view, shift);
      context.save();
      // A layer may paint right across its frame.
      clipTo(context, view, turn, pixelRatio);
      this.paint(context, result, frameOf(this, this.renderContext, view, options, isUnselected));
      context.restore();
    }
  }

  /** @internal */
  override inspect(x: number, y: number, snap: number): Promise<Hit | undefined> {
    return inspectCopy(this, x, (own) => super.inspect(own, y, snap));
  }

  /** @internal */
  createSurface(): CanvasSurface {
    return new CanvasSurface(this);
  }
}

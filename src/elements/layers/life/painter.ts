import type { FullView } from '../../../core/view.js';
import type { Layer, RenderContext } from '../../contracts.js';
import { send } from '../../events.js';
import { warnOfIgnoredOptions } from '../ignored-options.js';
import { frameOf } from './frame.js';
import type { Role } from './frame-scheduler.js';
import type { Surface } from './surfaces.js';
import type { Frame, Results } from './tasks.js';

export interface PainterHost<Options, Result, Target> extends Layer {
  readonly isAnnotation: boolean;
  createSurface(): Surface<Target>;
  paint(target: Target, result: Result, frame: Frame<Options>): void;
  /** In place of `paint`, in a view that wraps. */
  paintCopies?(target: Target, result: Result, frame: Frame<Options>): void;
  /** Removes whatever `paint` has added besides its surfaces. */
  clearPicture?(): void;
}

/** Has a layer paint its results, each on its own surface, and tells the page. */
export class Painter<Options, Result, Target> {
  readonly #host: PainterHost<Options, Result, Target>;
  readonly #surfaces: Partial<Record<Role, Surface<Target>>> = {};
  /** The results of the last `pf-render`. */
  #announced?: object;
  /** The last options that were searched for ones without effect. */
  #checkedOptions?: Options;

  constructor(host: PainterHost<Options, Result, Target>) {
    this.#host = host;
  }

  /** Whether the engine has drawn the results straight into the surfaces. */
  get isDrawnByEngine(): boolean {
    return this.#surfaces.all?.drawn !== undefined;
  }

  surface(role: Role): Surface<Target> {
    this.#surfaces[role] ??= this.#host.createSurface();
    return this.#surfaces[role];
  }

  paint(results: Results<Options, unknown, Result>, view: FullView, context: RenderContext): void {
    const paint = (role: Role, result: Result, isUnselected: boolean): void => {
      const frame = frameOf(this.#host, context, view, results.options, isUnselected);
      const surface = this.surface(role);
      surface.show(frame);
      // A user's `compute` may give nothing.
      if (result === undefined) return;
      const host = this.#host;
      ((view.wrap && host.paintCopies) || host.paint).call(host, surface.target, result, frame);
    };
    paint('all', results.all, results.hasSelected);
    if (results.hasSelected) paint('selected', results.front, false);
  }

  /** Sends `pf-render`: once for each picture that the engine has drawn, and else whenever current results are painted. */
  announce(results: Results<Options, unknown, Result>, view: FullView, areCurrent: boolean): void {
    const host = this.#host;
    const { drawn } = this.surface(results.hasSelected ? 'selected' : 'all');
    // Live rows are always a little ahead of their results.
    const isDue = drawn ? results !== this.#announced : areCurrent || host.dataLoader.isLive;
    if (!isDue || host.isAnnotation) return;
    this.#announced = results;
    if (results.options !== this.#checkedOptions) warnOfIgnoredOptions(host, results.input);
    this.#checkedOptions = results.options;
    const { xRange, yRange } = drawn ?? view;
    const exact = !results.isPreview && !host.dataLoader.loading;
    // The plot may be in the middle of its update, and would miss what a listener changes.
    queueMicrotask(() => send(host, 'pf-render', { xRange, yRange, exact }));
  }

  eraseSelected(): void {
    this.#surfaces.selected?.clear();
  }

  erase(): void {
    this.#announced = undefined;
    this.#surfaces.all?.clear();
    this.eraseSelected();
    this.#host.clearPicture?.();
  }
}

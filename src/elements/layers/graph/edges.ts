import type { ReactiveElement } from 'lit';
import type { PixelfoldError } from '../../../core/errors.js';
import type { FullView } from '../../../core/view.js';
import type { Inspection } from '../../../engine/inspector.js';
import type { Picture } from '../../../engine/picture.js';
import { max } from '../../../steps/reductions/reductions.js';
import type { RenderContext } from '../../contracts.js';
import { recoveries, whileHolding } from '../../data/engine.js';
import { keyOfOptions } from '../../shared/properties.js';
import { FrameScheduler, type Role } from '../life/frame-scheduler.js';
import { subsetsOf, type RowConditions, type Subsets } from '../life/unselected.js';
import { PixelCanvas } from '../pixels/pixel-canvas.js';
import { WEIGHT, type EdgeDrawing } from './edge-drawing.js';

/** A graph's edges, on canvases of their own. They are scheduled apart from the nodes, which are often much quicker. */
export class Edges {
  drawing?: EdgeDrawing;
  readonly #canvases: Record<Role, PixelCanvas>;
  readonly #frames: FrameScheduler<Picture>;
  #subsets?: Subsets;
  #shown?: { view: FullView; pixelRatio: number };

  constructor(host: ReactiveElement, onChange: () => void) {
    this.#canvases = {
      all: new PixelCanvas(host, 'edges'),
      selected: new PixelCanvas(host, 'edges selected'),
    };
    const onEnd = (): void => {
      this.#show();
      onChange();
    };
    this.#frames = new FrameScheduler(onEnd, () => {});
  }

  get pending(): Promise<void> | undefined {
    return this.#frames.pending;
  }

  get error(): PixelfoldError | undefined {
    return this.#frames.error;
  }

  draw(
    drawing: EdgeDrawing,
    conditions: RowConditions,
    view: FullView,
    { pixelRatio, moving }: RenderContext,
  ): void {
    // Subsets know their input by identity, and an equal table is made anew for each drawing.
    const table = this.drawing?.table.key === drawing.table.key ? this.drawing.table : drawing.table;
    this.drawing = { ...drawing, table };
    this.#subsets = subsetsOf(table, conditions, this.#subsets);
    this.#shown = { view, pixelRatio };
    const recovered = recoveries.peek();
    this.#frames.request({
      ...this.#subsets,
      key: keyOfOptions([view, drawing.steps(pixelRatio), recovered]),
      moving,
      hasPreviews: true,
      isOutdated: () => recovered !== recoveries.peek(),
      compute: async (role, rows, run) => {
        const steps = drawing.steps((run.preview?.scale ?? 1) * pixelRatio);
        const plan = await rows.compile(run.preview ? 'preview' : 'exact', steps, run.signal);
        return this.#canvases[role].draw(plan, view, run);
      },
    });
    this.#show();
  }

  clear(): void {
    this.drawing = this.#subsets = this.#shown = undefined;
    this.#frames.clear();
    this.#show();
  }

  /** Of the edges in a pixel, a selected one before others, and the heaviest. `index` is a row of the edges. */
  async inspect(x: number, y: number, snap: number): Promise<Inspection | undefined> {
    const selector = this.drawing?.table.names.includes(WEIGHT) ? max(WEIGHT) : undefined;
    for (const picture of [this.#frames.value?.selected, this.#frames.value?.all]) {
      const found = await whileHolding(this.drawing?.table, () => picture?.inspect(x, y, { snap, selector }));
      if (found) return found.index >= 0 ? { ...found, index: found.row.edge as number } : undefined;
    }
    return undefined;
  }

  #show(): void {
    const { all, selected } = this.#canvases;
    const shown = this.error && !this.pending ? undefined : this.#shown;
    const hasSelected = this.#frames.value?.selected !== undefined;
    if (shown) all.show({ ...shown, isUnselected: hasSelected });
    else all.clear();
    if (shown && (hasSelected || this.#subsets?.selected)) selected.show({ ...shown, isUnselected: false });
    else selected.clear();
  }
}

import type { ReactiveElement } from 'lit';
import type { Inspection } from '../../engine/inspector.js';
import type { PixelfoldError } from '../../errors.js';
import type { CheckedSelection } from '../../pipeline/selection.js';
import type { FullView } from '../../pipeline/view.js';
import { Painter, pipelineOf, type Scene } from '../layers/painter.js';
import { WEIGHT, type EdgeDrawing } from './edge-drawing.js';

/** The canvases of a graph's edges: all of them, and over those the selected ones. */
export class Edges {
  drawing?: EdgeDrawing;
  readonly #all: Painter;
  readonly #selected: Painter;
  #steps: { all?: Scene['steps']; selected?: Scene['steps'] } = {};

  constructor(host: ReactiveElement, onChange: () => void) {
    [this.#all, this.#selected] = [0, 1].map(() => new Painter(host, () => (this.#grey(), onChange())));
    this.#all.canvas.className = 'edges';
    this.#selected.canvas.className = 'edges selected';
  }

  get error(): PixelfoldError | undefined {
    return this.#all.error ?? this.#selected.error;
  }

  get painting(): Promise<void> | undefined {
    return this.#selected.painting ?? this.#all.painting;
  }

  /** Without `selected`, nothing is greyed. */
  plan(
    drawing?: EdgeDrawing,
    pixelRatio = 1,
    shown: CheckedSelection[] = [],
    selected?: CheckedSelection[],
  ): void {
    const old = this.drawing?.table;
    this.drawing = drawing && old?.key === drawing.table.key ? { ...drawing, table: old } : drawing;
    const pipeline = (selections?: CheckedSelection[], before?: Scene['steps']): Scene['steps'] | undefined =>
      drawing && selections && pipelineOf(selections, (scale) => drawing.steps(scale * pixelRatio), before);
    this.#steps = {
      all: pipeline(shown, this.#steps.all),
      selected: pipeline(selected, this.#steps.selected),
    };
  }

  draw(view: FullView | undefined, moving: boolean): void {
    const [input, { all, selected }] = [this.drawing?.table, this.#steps];
    this.#selected.paint(view && selected && { input, steps: selected, view, moving });
    this.#all.paint(view && all && { input, steps: all, view, moving });
    this.#grey();
  }

  /** Of the edges in a pixel, a selected one before others, and the heaviest. `index` is a row of the edges. */
  async inspect(x: number, y: number, snap: number): Promise<Inspection | undefined> {
    const selector = this.drawing?.table.names.includes(WEIGHT)
      ? ({ type: 'max', column: WEIGHT } as const)
      : undefined;
    for (const { picture } of [this.#selected, this.#all]) {
      const found = await picture?.inspect(x, y, { snap, selector });
      if (found && found.index >= 0) return { ...found, index: found.row.edge as number };
    }
    return undefined;
  }

  #grey(): void {
    this.#all.canvas.classList.toggle('unselected', this.#selected.picture !== undefined);
  }
}

import type { ReactiveElement } from 'lit';
import type { Inspection } from '../../../engine/inspector.js';
import type { CheckedSelection } from '../../../core/selection.js';
import type { FullView } from '../../../core/view.js';
import { PainterPair, type Pipelines } from '../pixels/painter-pair.js';
import { pipelineOf, type Scene } from '../pixels/painter.js';
import { WEIGHT, type EdgeDrawing } from './edge-drawing.js';

/** The canvases of a graph's edges: all of them, and over those the selected ones. */
export class Edges {
  drawing?: EdgeDrawing;
  readonly painters: PainterPair;
  #steps: Pipelines = {};

  constructor(host: ReactiveElement, onChange: () => void) {
    this.painters = new PainterPair(host, () => onChange());
    this.painters.all.canvas.className = 'edges';
    this.painters.selected.canvas.className = 'edges selected';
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
    this.painters.paint({ ...this.#steps, input: this.drawing?.table }, view, moving);
  }

  /** Of the edges in a pixel, a selected one before others, and the heaviest. `index` is a row of the edges. */
  async inspect(x: number, y: number, snap: number): Promise<Inspection | undefined> {
    const selector = this.drawing?.table.names.includes(WEIGHT)
      ? ({ type: 'max', column: WEIGHT } as const)
      : undefined;
    const found = await this.painters.inspect(x, y, () => ({ snap, selector }));
    return found && found.index >= 0 ? { ...found, index: found.row.edge as number } : undefined;
  }
}

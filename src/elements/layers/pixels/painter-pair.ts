import type { ReactiveElement } from 'lit';
import type { Inspection, InspectOptions } from '../../../engine/inspector.js';
import type { Picture } from '../../../engine/picture.js';
import type { PixelfoldError } from '../../../core/errors.js';
import type { FullView } from '../../../core/view.js';
import { Painter, type Scene } from './painter.js';

/** Without `selected`, nothing is greyed. */
export interface Pipelines {
  input?: unknown;
  all?: Scene['steps'];
  selected?: Scene['steps'];
}

/** Two canvases: all rows, which are greyed while there is a selection, and over them the selected ones. */
export class PainterPair {
  readonly all: Painter;
  readonly selected: Painter;

  constructor(host: ReactiveElement, onChange: (painter: Painter, finished?: Picture) => void) {
    [this.all, this.selected] = [0, 1].map(() => {
      const painter: Painter = new Painter(host, (finished) => (this.#grey(), onChange(painter, finished)));
      return painter;
    });
  }

  get front(): Painter {
    return this.selected.picture ? this.selected : this.all;
  }

  get error(): PixelfoldError | undefined {
    return this.all.error ?? this.selected.error;
  }

  get painting(): Promise<void> | undefined {
    return this.selected.painting ?? this.all.painting;
  }

  paint({ input, all, selected }: Pipelines, view: FullView | undefined, moving: boolean): void {
    this.selected.paint(view && selected && { input, steps: selected, view, moving });
    this.all.paint(view && all && { input, steps: all, view, moving });
    this.#grey();
  }

  /** A selected row before any other. */
  async inspect(
    x: number,
    y: number,
    optionsFor: (picture: Picture) => InspectOptions,
  ): Promise<Inspection | undefined> {
    for (const { picture } of [this.selected, this.all]) {
      const found = await picture?.inspect(x, y, optionsFor(picture));
      if (found) return found;
    }
    return undefined;
  }

  #grey(): void {
    this.all.canvas.classList.toggle('unselected', this.front !== this.all);
  }
}

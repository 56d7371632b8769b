import type { Checked } from '../../core/options/schema.js';
import type { SelectMode } from '../../core/selection.js';
import type { Plot, Tool } from '../contracts.js';
import type { Labels } from '../data/labels.js';
import type { Ranges } from '../events.js';
import type { ExportFormat } from '../save/formats.js';
import type { plotSchema } from './plot-options.js';

/** What a plot's own helpers need of it, besides what other elements do. */
export interface PlotHost extends Plot {
  readonly settings: Checked<typeof plotSchema>;
  readonly labels: Labels;
  readonly currentTool: Tool;
  readonly currentMode: SelectMode;
  /** The axes that gestures move: 'xy', 'x', 'y' or 'none'. */
  readonly movingAxes: string;
  /** Whether rows are still being appended to any layer. */
  readonly isLive: boolean;
  readonly wrapping?: typeof import('./wrapping.js');
  /** Takes a choice from the toolbar. */
  choose(choice: object): void;
  /** Zooms, and has the plots that are linked to it follow. */
  setZoom(zoomed: Partial<Ranges>): void;
  reset(): void;
  export(format: ExportFormat): Promise<File>;
}

import { html, nothing } from 'lit';
import { SELECT_MODES, type SelectMode } from '../../core/selection.js';
import type { Tool } from '../contracts.js';
import type { ExportFormat } from '../save/index.js';

export interface ToolbarState {
  tools: Tool[];
  tool: Tool;
  mode: SelectMode;
  pick(choice: { tool: Tool } | { selectMode: SelectMode }): void;
  /** Each is left out where it would do nothing. */
  zoom?: (size: number) => void;
  reset?: () => void;
  clear?: () => void;
  save?: (format: ExportFormat) => void;
}

/** Labels, and outlines in a square of 16. */
const BUTTONS = {
  pan: ['Pan', 'M8 1.5v13M1.5 8h13M6 3.5l2-2 2 2M6 12.5l2 2 2-2M3.5 6l-2 2 2 2M12.5 6l2 2-2 2'],
  box: ['Select a box', 'M2 5V3h2.5M7 3h2M11.5 3H14v2M14 7v2M14 11v2h-2.5M9 13H7M4.5 13H2v-2M2 9V7'],
  lasso: ['Select with a lasso', 'M5 10.5C1 9.5 .5 5 4.5 3.2S15 2.5 14.5 6.5 8 11.5 5 10.5c-2 1 2 2.5-1 4'],
  tap: ['Select by tapping', 'M4 2l9 6.5-4.2.8L6.5 13.5z'],
  in: ['Zoom in', 'M8 3v10M3 8h10'],
  out: ['Zoom out', 'M3 8h10'],
  reset: ['Reset view', 'M3 8.5A5 5 0 1 0 5 4L2.5 6M2.5 2.5V6H6'],
  clear: ['Clear selection', 'M4 4l8 8M12 4l-8 8'],
};

const FORMATS: Record<ExportFormat, string> = {
  png: 'Picture (PNG)',
  svg: 'Drawing (SVG)',
  arrow: 'Aggregate (Arrow)',
  html: 'Page with data (HTML)',
  pixelfold: 'Archive (.pixelfold)',
};

const icon = (outline: string): unknown =>
  html`<svg viewBox="0 0 16 16" aria-hidden="true"><path d=${outline}></path></svg>`;

function closesMenu(event: Event, menu: HTMLDetailsElement): boolean {
  if (event instanceof FocusEvent) return !menu.contains(event.relatedTarget as Node);
  if (event instanceof KeyboardEvent) return event.key === 'Escape';
  return event.target instanceof HTMLButtonElement;
}

function saveMenu(save: NonNullable<ToolbarState['save']>): unknown {
  const close = (event: Event): void => {
    const menu = event.currentTarget as HTMLDetailsElement;
    if (!closesMenu(event, menu)) return;
    if (!(event instanceof FocusEvent)) menu.querySelector('summary')?.focus();
    menu.open = false;
  };
  return html`<details @focusout=${close} @keydown=${close} @click=${close}>
    <summary part="tool save" title="Save" aria-label="Save">
      ${icon('M8 2v8.5M4.5 7.5L8 11l3.5-3.5M3 13.5h10')}
    </summary>
    <div part="menu" tabindex="-1">
      ${Object.entries(FORMATS).map(([format, label]) => html`<button value=${format} @click=${() => save(format as ExportFormat)}>${label}</button>`)}
    </div>
  </details>`;
}

function button(name: keyof typeof BUTTONS, action: (() => void) | undefined, pressed?: boolean): unknown {
  const [label, outline] = BUTTONS[name];
  if (!action) return nothing;
  return html`<button
    class=${name}
    part="tool ${name}"
    title=${label}
    aria-label=${label}
    aria-pressed=${pressed ?? nothing}
    @click=${action}
  >
    ${icon(outline)}
  </button>`;
}

/** The buttons that come and go are at the left, so that the other buttons stay under the pointer. */
export function toolbar({ tools, tool, mode, pick, zoom, reset, clear, save }: ToolbarState): unknown {
  const pickMode = ({ target }: Event): void => {
    const menu = target as HTMLSelectElement;
    const selectMode = menu.value as SelectMode;
    // The next render moves it, so that it shows the plot's mode even if a listener changes that.
    menu.value = mode;
    pick({ selectMode });
  };
  const modes = html`<select
    part="mode"
    title="How a new selection joins the old"
    aria-label="Selection mode"
    @change=${pickMode}
  >
    ${SELECT_MODES.map((each) => html`<option .selected=${each === mode}>${each}</option>`)}
  </select>`;
  return html`<div class="toolbar" part="toolbar" role="group" aria-label="Plot tools">
    ${button('clear', clear)} ${button('reset', reset)}
    <span class="standing">
      ${tools.map((each) => button(each, () => pick({ tool: each }), each === tool))}
      ${tools.length > 0 ? modes : nothing} ${button('out', zoom && (() => zoom(2)))}
      ${button('in', zoom && (() => zoom(0.5)))} ${save ? saveMenu(save) : nothing}
    </span>
  </div>`;
}

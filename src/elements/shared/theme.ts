import { css } from 'lit';

/** The page's accent, for any element inside one that has the theme. */
export const ACCENT = 'var(--_accent)';

/** The colours that all elements share, and the box that tells of progress and errors. */
export const theme = css`
  :host {
    display: block;
    min-width: 0;
    font-size: var(--pf-font-size, 12px);
    line-height: 1.35;
  }
  :host([hidden]) {
    display: none;
  }
  :host > * {
    --_line: var(--pf-line-color, color-mix(in srgb, currentColor 25%, transparent));
    --_muted: var(--pf-muted-color, color-mix(in srgb, currentColor 76%, transparent));
    --_accent: var(--pf-accent, light-dark(#2f6fd0, #5aa7f5));
    --_unselected: var(--pf-unselected-color, #8884);
    font-variant-numeric: tabular-nums;
  }
  :host > .light,
  :host > .dark {
    background: Canvas;
    color: CanvasText;
  }
  :host > .light {
    color-scheme: light;
  }
  :host > .dark {
    color-scheme: dark;
  }
  :focus-visible {
    outline: 2px solid var(--_accent);
  }
  .status,
  .preview,
  .hint,
  .tooltip {
    box-sizing: border-box;
    border: 1px solid color-mix(in srgb, CanvasText 22%, Canvas);
    border-radius: 6px;
    background: var(--pf-tooltip-background, Canvas);
    color: var(--pf-tooltip-color, CanvasText);
    font: inherit;
  }
  .status {
    position: absolute;
    top: 50%;
    left: 50%;
    translate: -50% -50%;
    display: grid;
    gap: 6px;
    width: max-content;
    max-width: 92%;
    max-height: 92%;
    padding: 10px 14px;
    overflow: auto;
    overflow-wrap: anywhere;
  }
  .status label {
    display: grid;
    gap: inherit;
  }
  .status:has(button) {
    grid-auto-flow: column;
    align-items: center;
    column-gap: 12px;
  }
  .status button {
    min-height: 24px;
    padding: 0 8px;
    border: 1px solid color-mix(in srgb, CanvasText 40%, Canvas);
    border-radius: 5px;
    font: inherit;
    pointer-events: auto;
  }
  .aside,
  .preview {
    position: absolute;
    top: 8px;
    left: 8px;
    translate: none;
    padding: 4px 10px;
  }
  .note {
    inset: auto auto 8px 8px;
  }
  .error {
    border-left: 4px solid #d9402a;
    font-size: 13px;
    pointer-events: auto;
  }
  .error p {
    margin: 0;
  }
`;

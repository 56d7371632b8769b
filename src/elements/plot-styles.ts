import { css } from 'lit';

export const plotStyles = css`
  :host {
    display: block;
    height: 420px;
    min-width: 0;
    font-size: 12px;
    line-height: 1.35;
    --_line: color-mix(in srgb, currentColor 25%, transparent);
    --_muted: color-mix(in srgb, currentColor 72%, transparent);
  }
  :host([hidden]) {
    display: none;
  }
  .plot {
    display: grid;
    grid-template:
      'y-label y-axis frame colorbars' minmax(0, 1fr)
      '. . x-axis .' 22px
      '. . x-label .' auto
      'legends legends legends legends' auto
      / auto auto minmax(0, 1fr) auto;
    box-sizing: border-box;
    height: 100%;
    padding-top: 7px;
    font-variant-numeric: tabular-nums;
  }
  .frame,
  .overlay {
    grid-area: frame;
    position: relative;
  }
  .frame {
    overflow: hidden;
    outline: 1px solid var(--_line);
    background: var(--pf-background, transparent);
    cursor: crosshair;
    touch-action: none;
    user-select: none;
  }
  .overlay {
    pointer-events: none;
  }
  svg {
    display: block;
    overflow: visible;
    height: 100%;
    min-height: 0;
  }
  line {
    stroke: var(--_line);
  }
  text {
    fill: var(--_muted);
    font-size: 11px;
  }
  .x-axis {
    grid-area: x-axis;
    width: 100%;
  }
  .y-axis {
    grid-area: y-axis;
  }
  .label {
    min-width: 1.35em;
    min-height: 1.35em;
    overflow: hidden;
    text-align: center;
    text-overflow: ellipsis;
    white-space: nowrap;
    font-weight: 500;
  }
  .x-label {
    grid-area: x-label;
  }
  .y-label {
    grid-area: y-label;
  }
  .y-label,
  .colorbar .label {
    writing-mode: vertical-rl;
    rotate: 180deg;
  }
  .colorbars {
    grid-area: colorbars;
    display: flex;
  }
  .colorbar {
    display: flex;
    margin-left: 10px;
  }
  .ramp {
    width: 10px;
    outline: 1px solid var(--_line);
  }
  .legends {
    grid-area: legends;
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 2px 12px;
    max-height: 6em;
    margin: 8px 0 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }
  .legend i {
    display: inline-block;
    width: 9px;
    height: 9px;
    margin-right: 4px;
    border-radius: 50%;
  }
  .status,
  .preview,
  .tooltip,
  .reset {
    box-sizing: border-box;
    border: 1px solid color-mix(in srgb, CanvasText 22%, Canvas);
    border-radius: 6px;
    background: Canvas;
    color: CanvasText;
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
  .aside,
  .preview {
    position: absolute;
    top: 8px;
    left: 8px;
    translate: none;
    padding: 4px 10px;
  }
  .error {
    border-left: 4px solid #d9402a;
    font-size: 13px;
    pointer-events: auto;
  }
  .error p {
    margin: 0;
  }
  .reset {
    position: absolute;
    top: 8px;
    right: 8px;
    padding: 4px 10px;
    cursor: pointer;
    pointer-events: auto;
  }
  .marker {
    position: absolute;
    width: 9px;
    height: 9px;
    translate: -50% 50%;
    border: 1.5px solid white;
    border-radius: 50%;
    box-shadow: 0 0 0 1.5px black;
  }
  .tooltip {
    position: fixed;
    inset: auto;
    width: max-content;
    max-width: min(340px, 90vw);
    max-height: 96vh;
    margin: 0;
    padding: 0 10px;
    overflow: hidden;
    box-shadow: 0 4px 16px #0003;
  }
  dl {
    display: grid;
    grid-template-columns: auto auto;
    gap: 1px 16px;
    margin: 0;
    padding: 7px 0;
  }
  dl + dl {
    border-top: 1px solid var(--_line);
  }
  dt {
    color: var(--_muted);
  }
  dd {
    margin: 0;
    font-weight: 600;
    text-align: right;
    overflow-wrap: anywhere;
  }
`;

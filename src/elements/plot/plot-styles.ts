import { css } from 'lit';
import { theme } from '../shared/theme.js';

const layout = css`
  :host {
    height: 420px;
    break-inside: avoid;
  }
  .plot {
    display: grid;
    grid-template:
      'title title title title title title' auto
      'y-label y-axis frame y2-axis y2-label colorbars' minmax(0, 1fr)
      '. . x-axis . . .' 22px
      '. . x-label . . .' auto
      'legends legends legends legends legends legends' auto
      / auto auto minmax(0, 1fr) auto auto auto;
    box-sizing: border-box;
    height: 100%;
    padding-top: 7px;
  }
  .with-top-row {
    padding-top: 0;
  }
  .title {
    grid-area: title;
    margin-bottom: 7px;
    overflow: hidden;
    font-size: 1.1em;
    font-weight: 600;
    line-height: 24px;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .frame,
  .overlay {
    grid-area: frame;
    position: relative;
  }
  .frame {
    overflow: hidden;
    isolation: isolate;
    background: var(--pf-background, transparent);
    cursor: crosshair;
    user-select: none;
    transition:
      color 1ms,
      background-color 1ms;
  }
  .frame:not(:focus-visible) {
    outline: 1px solid var(--_line);
  }
  .frame.light {
    --_on-frame: #222;
  }
  .frame.dark {
    --_on-frame: #eee;
  }
  .grid,
  .outlines {
    position: absolute;
    width: 100%;
    pointer-events: none;
  }
  .grid line {
    stroke: var(--pf-grid-color, #8883);
  }
  .outlines path {
    fill: var(--pf-selection-fill, #8882);
    fill-rule: evenodd;
    stroke: var(--pf-selection-color, var(--_on-frame));
    stroke-opacity: 0.75;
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
    font-size: 0.92em;
  }
  .x-axis {
    grid-area: x-axis;
    width: 100%;
  }
  .y-axis {
    grid-area: y-axis;
  }
  .y2-axis {
    grid-area: y2-axis;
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
  .y2-label {
    grid-area: y2-label;
  }
  .y-label,
  .y2-label,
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
    margin-left: 8px;
  }
  .ramp {
    width: 10px;
    margin-left: 2px;
    outline: 1px solid var(--_line);
    print-color-adjust: exact;
    -webkit-print-color-adjust: exact;
  }
  .legends {
    grid-area: legends;
  }
`;

/** With the buttons, which its entries are. */
export const legendStyles = css`
  .legend {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    align-items: center;
    gap: 0 4px;
    max-height: 6em;
    margin: 8px 0 0;
    padding: 0;
    overflow-y: auto;
    list-style: none;
  }
  button,
  summary,
  select {
    box-sizing: border-box;
    min-width: 24px;
    height: 24px;
    padding: 0 4px;
    border: 0;
    border-radius: 5px;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
  button:hover,
  summary:hover {
    background: #8883;
  }
  .legend [aria-pressed='false'] {
    text-decoration: line-through;
  }
  .legend [aria-pressed='false'] i {
    opacity: 0.2;
  }
  .legend i {
    display: inline-block;
    width: 9px;
    height: 9px;
    margin-right: 4px;
    border-radius: 50%;
    print-color-adjust: exact;
    -webkit-print-color-adjust: exact;
  }
`;

const overlays = css`
  .toolbar {
    grid-area: frame;
    place-self: start end;
    position: relative;
    display: flex;
    gap: 2px;
    margin: 4px;
  }
  .with-top-row .toolbar {
    grid-area: title;
    height: 24px;
    margin: 0 0 4px;
  }
  @media print {
    .toolbar {
      visibility: hidden;
    }
  }
  .toolbar > *,
  details div {
    border-radius: 6px;
    background: Canvas;
    color: CanvasText;
    box-shadow: 0 0 0 1px color-mix(in srgb, CanvasText 18%, Canvas);
  }
  .standing {
    display: flex;
  }
  /* Out of the flow until it is wanted, so that it covers nothing. The Tab key still finds it. */
  .plot:not(:hover, :focus-within, .with-tools) .standing {
    position: absolute;
    right: 100%;
    width: 0;
    overflow: hidden;
    opacity: 0;
  }
  .toolbar svg {
    width: 16px;
    height: 16px;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.3;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  summary {
    display: grid;
    place-items: center;
  }
  details div {
    position: absolute;
    top: 28px;
    right: 0;
    z-index: 1;
    display: grid;
    padding: 3px;
    white-space: nowrap;
  }
  details button {
    padding: 0 8px;
    text-align: left;
  }
  .toolbar select {
    background: Canvas;
  }
  .toolbar [aria-pressed='true'] {
    background: var(--_accent);
    color: Canvas;
  }
  .hint {
    position: absolute;
    bottom: 8px;
    left: 50%;
    translate: -50%;
    width: max-content;
    max-width: 96%;
    padding: 4px 10px;
  }
  .spoken {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
  .cursor {
    position: absolute;
    width: 18px;
    height: 18px;
    translate: -50% 50%;
    border: 2px solid var(--_accent);
    border-radius: 4px;
    box-shadow: 0 0 0 1px Canvas;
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
  section b {
    display: block;
    margin: 7px 0 -4px;
  }
  section + section,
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

export const plotStyles = [theme, layout, legendStyles, overlays];

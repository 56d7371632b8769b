import { css } from 'lit';

/** What `<pf-controls>` and `<pf-player>` share. */
export const inputStyles = css`
  :host {
    display: block;
    min-width: 0;
    font-size: var(--pf-font-size, 13px);
    line-height: 1.35;
    font-variant-numeric: tabular-nums;
    --_line: var(--pf-line-color, color-mix(in srgb, currentColor 25%, transparent));
    --_muted: var(--pf-muted-color, color-mix(in srgb, currentColor 76%, transparent));
    --_well: color-mix(in srgb, currentColor 4%, transparent);
    --_accent: var(--pf-accent, light-dark(#2f6fd0, #5aa7f5));
    --_error: light-dark(#b3261e, #ff9f96);
    --_height: 2.2em;
    --_thumb: 16px;
  }
  :host([hidden]) {
    display: none;
  }
  * {
    box-sizing: border-box;
  }
  :focus-visible {
    outline: 2px solid var(--_accent);
    outline-offset: 1px;
  }
  input,
  select,
  textarea,
  button {
    min-width: 0;
    margin: 0;
    color: inherit;
    font: inherit;
    accent-color: var(--_accent);
  }
  [part~='input'],
  [part~='picker'],
  [part~='button'] {
    height: var(--_height);
    padding: 0 0.55em;
    border: 1px solid var(--_line);
    border-radius: 6px;
    background: var(--_well);
  }
  /* An open list is drawn outside the page, where a see-through background would be white. */
  option {
    background: Canvas;
    color: CanvasText;
  }
  option:disabled {
    color: GrayText;
  }
  ::placeholder {
    color: var(--_muted);
    font-style: italic;
  }
  button,
  select {
    cursor: pointer;
  }
  [part~='button']:enabled:hover {
    border-color: var(--_accent);
  }
  button.icon {
    display: grid;
    flex: none;
    place-items: center;
    width: var(--_height);
    padding: 0;
  }
  svg {
    width: 1.1em;
    height: 1.1em;
    fill: currentColor;
  }
  button:disabled,
  select:disabled,
  [aria-disabled='true'],
  .slider:has(:disabled) {
    opacity: 0.55;
    cursor: default;
  }
  .label {
    color: var(--_muted);
    overflow-wrap: anywhere;
  }
  p {
    margin: 0;
    font-size: 0.92em;
    overflow-wrap: anywhere;
  }
  .error {
    color: var(--_error);
  }
  /* An alert must be there before its text is, or it may not be read out. */
  .error:empty {
    position: absolute;
  }

  .slider {
    position: relative;
    height: 24px;
    direction: ltr;
    isolation: isolate;
  }
  .slider::before,
  .slider::after {
    content: '';
    position: absolute;
    inset: 10px 0;
    border-radius: 2px;
    background: var(--_line);
  }
  .slider::after {
    left: calc(var(--_from) * (100% - var(--_thumb)));
    right: calc((1 - var(--_to)) * (100% - var(--_thumb)));
    background: var(--_accent);
  }
  .slider input {
    position: absolute;
    inset: 0;
    z-index: 1;
    width: 100%;
    height: 100%;
    outline: none;
    background: none;
    appearance: none;
    cursor: pointer;
  }
  .slider .above {
    z-index: 2;
  }
  /* Two sliders lie on one another, so only their thumbs take the pointer. */
  .slider input:not(:only-of-type) {
    pointer-events: none;
  }
  /* A rule that names both browsers' thumbs is dropped by each. */
  .slider input::-webkit-slider-thumb {
    width: var(--_thumb);
    height: var(--_thumb);
    border: 2px solid var(--_accent);
    border-radius: 50%;
    background: Canvas;
    appearance: none;
    pointer-events: auto;
  }
  .slider input::-moz-range-thumb {
    box-sizing: border-box;
    width: var(--_thumb);
    height: var(--_thumb);
    border: 2px solid var(--_accent);
    border-radius: 50%;
    background: Canvas;
    pointer-events: auto;
  }
  .slider input:focus-visible::-webkit-slider-thumb {
    outline: 2px solid var(--_accent);
    outline-offset: 2px;
  }
  .slider input:focus-visible::-moz-range-thumb {
    outline: 2px solid var(--_accent);
    outline-offset: 2px;
  }
  @media (forced-colors: active) {
    .slider::before {
      background: GrayText;
    }
    .slider::after {
      background: Highlight;
    }
  }
  @media (pointer: coarse) {
    :host {
      --_height: 2.7em;
      --_thumb: 22px;
    }
  }
`;

import { css } from 'lit';

export const controlsStyles = css`
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(var(--pf-field-width, 15em), 100%), 1fr));
    align-items: start;
    gap: 0.8em 1.4em;
  }
  .field,
  .several {
    position: relative;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.25em;
  }
  .several {
    position: static;
  }
  .field:is([data-type='boolean'], [data-type='action']) {
    align-self: end;
  }
  .field:has(.reading) > .label {
    max-width: 50%;
  }
  .reading {
    position: absolute;
    inset: 0 0 auto 50%;
    overflow: hidden;
    text-align: end;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .docs {
    color: var(--_muted);
  }
  .row {
    display: flex;
    align-items: center;
    gap: 0.6em;
  }
  .row > :is([part='input'], .slider) {
    flex: 1;
  }
  .row > .slider + [type='number'] {
    flex: 0 0 5.6em;
  }
  .row:has(> [type^='date']) {
    flex-wrap: wrap;
    row-gap: 0.25em;
  }
  .row > [part='input'][type^='date'] {
    flex: 1 1 auto;
  }
  .row > .slider:has(+ [type^='date']) {
    flex: 100 1 6em;
  }
  input[type='datetime-local'] {
    padding-inline: 0.3em;
  }
  textarea[part] {
    height: auto;
    padding-block: 0.35em;
    resize: vertical;
  }
  input[part='picker'] {
    flex: none;
    width: calc(1.3 * var(--_height));
    padding: 0 2px;
    cursor: pointer;
  }
  [part='input'][readonly] {
    border-style: dashed;
    background: none;
  }
  [part='input'][aria-invalid='true'] {
    border-color: var(--_error);
    outline-color: var(--_error);
  }
  .check {
    display: flex;
    align-items: center;
    gap: 0.45em;
    min-height: 24px;
    overflow-wrap: anywhere;
    cursor: pointer;
  }
  .field > .check {
    min-height: var(--_height);
  }
  .check input {
    flex: none;
    width: 1.15em;
    height: 1.15em;
  }
  .checks {
    display: flex;
    flex-wrap: wrap;
    gap: 0 1em;
    max-height: 12em;
    /* Leaves room for focus rings. */
    margin: 0 -3px;
    padding: 0 3px;
    overflow-y: auto;
  }
  .swatch {
    height: 6px;
    border-radius: 3px;
    box-shadow: 0 0 0 1px var(--_line);
    forced-color-adjust: none;
  }
  .item {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: start;
    gap: 0.6em;
  }
  /* An item's label is only for screen readers, and the list's docs stand for all. */
  .item > .field > :is(.label, .docs, .reading) {
    position: absolute;
    width: 1px;
    height: 1px;
    overflow: hidden;
    clip-path: inset(50%);
  }
  button.add {
    justify-self: start;
    padding-inline: 0.9em;
  }
  fieldset {
    grid-column: 1 / -1;
    min-width: 0;
    margin: 0;
    padding: 0.45em 0.8em 0.8em;
    border: 1px solid var(--_line);
    border-radius: 8px;
  }
  fieldset:has(> legend > [aria-expanded='false']) {
    padding-block: 0;
    border-color: var(--_line) transparent transparent;
    border-radius: 0;
  }
  fieldset > .docs {
    margin-bottom: 0.6em;
  }
  legend {
    padding: 0 0.35em;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .fold {
    display: flex;
    align-items: center;
    gap: 0.2em;
    min-height: 24px;
    padding: 0;
    border: 0;
    background: none;
  }
`;

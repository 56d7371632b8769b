import { css } from 'lit';

export const ROW_HEIGHT = 26;

export const tableStyles = css`
  :host {
    height: 300px;
  }
  .whole {
    position: relative;
    display: grid;
    grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
    height: 100%;
  }
  .caption {
    display: flex;
    align-items: center;
    gap: 6px;
    min-height: 24px;
    margin-bottom: 7px;
  }
  .caption span {
    margin-right: auto;
    font-size: 1.1em;
    font-weight: 600;
  }
  button {
    height: 24px;
    padding: 0 8px;
    border: 1px solid var(--_line);
    border-radius: 6px;
    background: none;
    color: inherit;
    font: inherit;
    white-space: nowrap;
    cursor: pointer;
  }
  .scroller {
    overflow: auto;
    overflow-anchor: none;
  }
  .window {
    position: sticky;
    top: 0;
    overflow: clip;
  }
  table {
    width: 100%;
    table-layout: fixed;
    border-spacing: 0;
  }
  th,
  td {
    box-sizing: border-box;
    height: ${ROW_HEIGHT}px;
    padding: 0 8px;
    overflow: hidden;
    border-bottom: 1px solid color-mix(in srgb, var(--_line) 50%, transparent);
    text-align: left;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  th {
    position: relative;
    z-index: 1;
    background: var(--pf-header-background, color-mix(in srgb, CanvasText 6%, Canvas));
    color: CanvasText;
  }
  .number {
    text-align: right;
  }
`;

import { css } from 'lit';

export const playerStyles = css`
  :host {
    position: relative;
  }
  .player {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.4em 0.9em;
  }
  .buttons,
  .settings {
    display: flex;
    gap: 0.3em;
  }
  :host([playing]) [part~='play'] {
    border-color: var(--_accent);
    color: var(--_accent);
  }
  .position {
    display: flex;
    flex: 1 1 12em;
    align-items: center;
    gap: 0.7em;
    min-width: 0;
  }
  .slider {
    flex: 1;
  }
  output {
    max-width: 50%;
    overflow: hidden;
    font-weight: 600;
    text-align: end;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
`;

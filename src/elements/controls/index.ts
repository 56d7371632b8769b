import { ControlsElement } from './controls.js';
import { PlayerElement } from './player.js';

export const CONTROL_ELEMENTS = { 'pf-controls': ControlsElement, 'pf-player': PlayerElement };

export { ControlsElement, PlayerElement };

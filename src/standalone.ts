// The entry of dist/pixelfold.js, for a script tag, and of pixelfold/auto. The rarer elements load once a page has one.
import { loadPart } from './core/on-demand.js';
import './elements/basic.js';
import { defineWhenNeeded } from './elements/registry.js';

/** Defines every element now, and gives all that pixelfold/elements exports. */
export const loadElements = (): Promise<typeof import('./elements/index.js')> =>
  loadPart(() => import('./elements/index.js'));

defineWhenNeeded(loadElements);

export { exportPlots } from './elements/save/index.js';
export * from './index.js';

// What the engine loads only when a pipeline needs it, so that a plain plot of points stays a small download.
import { onDemand } from '../core/on-demand.js';

export const regridding = onDemand(() => import('../steps/image/regrid/regrid-plan.js'));
export const calculating = onDemand(() => import('./cell-operations.js'));

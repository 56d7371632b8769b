import { layerFor } from './layer.js';

/** `<pf-points>` */
export class PointsElement extends layerFor('points', 'auto') {}

import { layerFor } from './pipeline-layer.js';

/** `<pf-lines>` */
export class LinesElement extends layerFor('lines') {}

/** `<pf-area>` */
export class AreaElement extends layerFor('area') {}

/** `<pf-segments>` */
export class SegmentsElement extends layerFor('segments') {}

/** `<pf-rectangles>` */
export class RectanglesElement extends layerFor('rectangles') {}

/** `<pf-spikes>` */
export class SpikesElement extends layerFor('spikes') {}

/** `<pf-trimesh>` */
export class TrimeshElement extends layerFor('trimesh') {}

/** `<pf-polygons>` */
export class PolygonsElement extends layerFor('polygons') {}

/** `<pf-quadmesh>` */
export class QuadmeshElement extends layerFor('quadmesh') {}

/** `<pf-image>` */
export class ImageElement extends layerFor('regrid') {}

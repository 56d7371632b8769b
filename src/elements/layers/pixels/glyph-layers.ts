import { aboutOf } from '../../../core/about.js';
import { checkInput } from '../../../core/input.js';
import { area } from '../../../steps/glyphs/area.js';
import { lines } from '../../../steps/glyphs/lines.js';
import { polygons } from '../../../steps/glyphs/polygons.js';
import { quadmesh } from '../../../steps/glyphs/quadmesh.js';
import { rectangles } from '../../../steps/glyphs/rectangles.js';
import { segments } from '../../../steps/glyphs/segments.js';
import { spikes } from '../../../steps/glyphs/spikes.js';
import { trimesh } from '../../../steps/glyphs/trimesh.js';
import { regrid } from '../../../steps/image/regrid.js';
import type { Layer } from '../../contracts.js';
import { GlyphLayer } from './glyph-layer.js';
import { pixelProperties, type PixelOptions } from './pixel-options.js';

/** `<pf-lines>` */
export class LinesElement extends GlyphLayer {
  static override properties = pixelProperties(lines.definition);
  /** @internal */
  protected readonly step = lines.definition;
  /** @internal */
  protected override readonly canBeSolid = true;
}
export interface LinesElement extends PixelOptions<'lines'> {}

/** `<pf-area>` */
export class AreaElement extends GlyphLayer {
  static override properties = pixelProperties(area.definition);
  /** @internal */
  protected readonly step = area.definition;
  /** @internal */
  protected override readonly canBeSolid = true;
}
export interface AreaElement extends PixelOptions<'area'> {}

/** `<pf-segments>` */
export class SegmentsElement extends GlyphLayer {
  static override properties = pixelProperties(segments.definition);
  /** @internal */
  protected readonly step = segments.definition;
  /** @internal */
  protected override readonly canBeSolid = true;
}
export interface SegmentsElement extends PixelOptions<'segments'> {}

/** `<pf-rectangles>` */
export class RectanglesElement extends GlyphLayer {
  static override properties = pixelProperties(rectangles.definition);
  /** @internal */
  protected readonly step = rectangles.definition;
}
export interface RectanglesElement extends PixelOptions<'rectangles'> {}

/** `<pf-spikes>` */
export class SpikesElement extends GlyphLayer {
  static override properties = pixelProperties(spikes.definition);
  /** @internal */
  protected readonly step = spikes.definition;
}
export interface SpikesElement extends PixelOptions<'spikes'> {}

/** `<pf-trimesh>` */
export class TrimeshElement extends GlyphLayer {
  static override properties = pixelProperties(trimesh.definition);
  /** @internal */
  protected readonly step = trimesh.definition;
}
export interface TrimeshElement extends PixelOptions<'trimesh'> {}

/** `<pf-polygons>` */
export class PolygonsElement extends GlyphLayer {
  static override properties = pixelProperties(polygons.definition);
  /** @internal */
  protected readonly step = polygons.definition;
}
export interface PolygonsElement extends PixelOptions<'polygons'> {}

/** `<pf-quadmesh>` */
export class QuadmeshElement extends GlyphLayer {
  static override properties = pixelProperties(quadmesh.definition);
  /** @internal */
  protected readonly step = quadmesh.definition;
}
export interface QuadmeshElement extends PixelOptions<'quadmesh'> {}

/** `<pf-image>` */
export class ImageElement extends GlyphLayer {
  static override properties = pixelProperties(regrid.definition);
  /** @internal */
  protected readonly step = regrid.definition;

  /** A picture keeps its pixels square. A grid's cells have no shape of their own. @internal */
  override get prefers(): Layer['prefers'] {
    const input = this.lifeCycle.preparation?.input;
    const [image] = input === undefined ? [] : [checkInput(input)].flat();
    if (image?.kind !== 'image' || image.time.x || image.time.y) return {};
    // Both axes of a GeoTIFF are in one unit.
    if (aboutOf(input)) return { aspect: 1 };
    const pixelWidth = Math.abs(image.xRange[1] - image.xRange[0]) / image.width;
    const pixelHeight = Math.abs(image.yRange[1] - image.yRange[0]) / image.height;
    return { aspect: pixelWidth / pixelHeight };
  }
}
export interface ImageElement extends PixelOptions<'regrid'> {}

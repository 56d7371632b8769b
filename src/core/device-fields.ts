import type { Rgba } from './color/color.js';
import type { Range } from './options/types.js';
import type { FullView } from './view.js';
import { tagInstances } from './proxies.js';

/** Sizes are in the view's pixels. */
export interface ContourStyle {
  z: string;
  /** The levels, or about how many to find in the field's own range. */
  levels: number[] | number;
  ramp: Rgba[];
  filled: boolean;
  lineWidth: number;
  /** Without one, each line has its level's colour. */
  lineColor?: Rgba;
}

export interface ArrowStyle {
  u: string;
  v: string;
  /** For each arrow: its node, and its place from the view's bottom left. */
  anchors: { node: number; x: number; y: number }[];
  /** The length of an arrow of the magnitude `max`, which by default is the greatest. */
  length: number;
  max?: number;
  lineWidth: number;
  /** By magnitude. */
  ramp: Rgba[];
}

export interface FieldTarget {
  canvas: HTMLCanvasElement;
  view: FullView;
}

/** Regular grids that live on a GPU, such as a model's. Layers draw them there, and only ask what they must. */
export abstract class DeviceFields {
  static {
    tagInstances(this, 'Fields');
  }

  /** @internal */
  readonly kind = 'fields';

  /**
   * Another whenever the values have changed. Inside an effect, reading it subscribes.
   * @internal
   */
  abstract readonly key: string;
  /** @internal */
  abstract readonly names: readonly string[];
  /** The nodes are the centres of this many cells over these ranges. */
  abstract readonly width: number;
  abstract readonly height: number;
  abstract readonly xRange: Range;
  abstract readonly yRange: Range;

  /**
   * Without a GPU the values are on the host, and layers draw these named grids instead. It is one object for each `key`.
   * @internal
   */
  abstract readonly hostGrids: object | undefined;

  /** @internal */
  abstract drawContours(style: ContourStyle, target: FieldTarget): Promise<void>;
  /** @internal */
  abstract drawArrows(style: ArrowStyle, target: FieldTarget): Promise<void>;
  /**
   * Each grid's value at a node.
   * @internal
   */
  abstract valuesAt(node: number): Promise<Record<string, number>>;
  /**
   * The range of one grid, or of the length of a vector of two.
   * @internal
   */
  abstract rangeOf(names: string[]): Promise<Range>;
}

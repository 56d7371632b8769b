// Contours and arrows of grids that are on the GPU already, drawn straight to a canvas.
import { nearestTurn } from '../core/longitudes.js';
import aimArrows from '../../shaders/models/fields/aim-arrows.wgsl';
import paintArrows from '../../shaders/models/fields/arrows.wgsl';
import contours from '../../shaders/models/fields/contours.wgsl';
import extremes from '../../shaders/models/fields/extremes.wgsl';
import roundLevels from '../../shaders/models/fields/levels.wgsl';
import type { Job } from '../gpu/job.js';
import { recordCanvasDraw } from '../gpu/present.js';
import { sizeOf } from '../gpu/shader.js';
import type { ArrowStyle, ContourStyle, DeviceFields, FieldTarget } from '../core/device-fields.js';
import { MAX_LEVELS } from '../steps/grid/shared-options.js';
import type { Range } from '../core/options/types.js';
import { fromFraction, toFraction } from '../core/view.js';

/** Several grids in one buffer, one after another, with a float32 for each node. */
export type Planes = Pick<DeviceFields, 'names' | 'width' | 'height' | 'xRange' | 'yRange'> & {
  buffer: GPUBuffer;
};

const startOf = ({ names, width, height }: Planes, name: string): number =>
  names.indexOf(name) * width * height;

function rampOf(job: Job, colors: ContourStyle['ramp']): { ramp: GPUBuffer; rampSize: number } {
  return {
    ramp: job.upload(Float32Array.from(colors.flat(), (channel) => channel / 255)),
    rampSize: colors.length,
  };
}

/** The range of one grid, or of the length of a vector of two, as fields/extremes.wgsl writes it. */
export function recordExtremes(job: Job, planes: Planes, [first, second]: string[]): GPUBuffer {
  const count = planes.width * planes.height;
  const found = job.zeroed(8);
  const source = {
    count,
    first: startOf(planes, first),
    second: startOf(planes, second ?? first),
    isVector: second !== undefined,
  };
  job.dispatch(
    { shaders: [extremes], constants: { ITEMS_PER_LANE: 64 } },
    { source, planes: planes.buffer, found },
    count,
  );
  return found;
}

export function readExtremes(bytes: ArrayBuffer): Range {
  const keys = new Uint32Array(bytes).map((key, i) => (i === 0 ? ~key : key));
  const [low, high] = new Float32Array(keys.map((key) => (key >>> 31 ? key ^ 0x80000000 : ~key)).buffer);
  return [low, high];
}

export function recordContours(
  job: Job,
  planes: Planes,
  style: ContourStyle,
  { canvas, view }: FieldTarget,
): void {
  const given = typeof style.levels === 'number' ? [] : style.levels;
  // The count, and then the levels.
  const list = new Float32Array(MAX_LEVELS + 1);
  list.set([given.length, ...given]);
  const levels = job.upload(list);
  if (typeof style.levels === 'number') {
    const bindings = { about: style.levels, found: recordExtremes(job, planes, [style.z]), levels };
    job.dispatch({ shaders: [roundLevels], constants: { MAX_LEVELS } }, bindings, 1);
  }
  // For each column of pixels and then each row: where it is among the nodes, and how many nodes it spans.
  const places = (['x', 'y'] as const).flatMap((axis) => {
    const [pixels, nodes] = axis === 'x' ? [view.width, planes.width] : [view.height, planes.height];
    const range = planes[`${axis}Range`];
    const valueAt = (pixel: number): number =>
      fromFraction(pixel / pixels, view[`${axis}Range`], view[`${axis}Scale`]);
    const nodeAt = (value: number): number => nodes * toFraction(value, range, 'linear') - 0.5;
    return Array.from({ length: pixels }, (_, pixel) => {
      const centre = valueAt(pixel + 0.5);
      const own = view.wrap && axis === 'x' ? nearestTurn(centre, (range[0] + range[1]) / 2) : centre;
      return [nodeAt(own), nodeAt(valueAt(pixel + 1)) - nodeAt(valueAt(pixel))];
    }).flat();
  });
  const { filled, lineWidth, lineColor } = style;
  const { ramp, rampSize } = rampOf(job, style.ramp);
  const settings = {
    nodes: [planes.width, planes.height],
    pixels: [view.width, view.height],
    start: startOf(planes, style.z),
    filled,
    lineWidth,
    ownColor: lineColor !== undefined,
    lineColor: (lineColor ?? [0, 0, 0, 0]).map((channel) => channel / 255),
  };
  const bindings = {
    style: settings,
    planes: planes.buffer,
    levels,
    places: job.upload(new Float32Array(places)),
    ramp,
    rampSize,
  };
  recordCanvasDraw(job, { shaders: [contours] }, bindings, view, { canvas });
}

/** For each pixel along an axis: the first of some ordered places that is within reach, and the end of those. */
function nearbyPlaces(places: number[], pixels: number, reach: number): number[] {
  const ranges = new Array<number>(2 * pixels).fill(0);
  places.forEach((place, i) => {
    for (
      let pixel = Math.max(Math.floor(place - reach), 0);
      pixel < Math.min(place + reach, pixels);
      pixel++
    ) {
      if (ranges[2 * pixel + 1] === 0) ranges[2 * pixel] = i;
      ranges[2 * pixel + 1] = i + 1;
    }
  });
  return ranges;
}

/** The nodes are regular, so their anchors are a lattice, row by row. */
export function recordArrows(
  job: Job,
  planes: Planes,
  style: ArrowStyle,
  { canvas, view }: FieldTarget,
): void {
  const { anchors, length, lineWidth, max, u, v } = style;
  // With room for one more anchor, since a buffer cannot be empty.
  const words = new Uint32Array(4 * (anchors.length + 1));
  anchors.forEach(({ node, x, y }, i) => {
    new Float32Array(words.buffer, 16 * i, 2).set([x, y]);
    words[4 * i + 2] = node;
  });
  const settings = {
    signs: [view.xRange, view.yRange].map(([from, to]) => Math.sign(to - from)),
    starts: [startOf(planes, u), startOf(planes, v)],
    length,
    lineWidth,
    greatest: max ?? 0,
    count: anchors.length,
  };
  const found = max === undefined ? recordExtremes(job, planes, [u, v]) : job.zeroed(8);
  const arrows = job.buffer(sizeOf(aimArrows, 'arrows', anchors.length + 1));
  const aiming = {
    style: settings,
    planes: planes.buffer,
    arrows,
    anchors: job.upload(words),
    found,
    ...rampOf(job, style.ramp),
  };
  job.dispatch({ shaders: [aimArrows] }, aiming, anchors.length);

  const rowOf = (node: number): number => Math.floor(node / planes.width);
  const xs = anchors.filter(({ node }) => rowOf(node) === rowOf(anchors[0].node)).map(({ x }) => x);
  const ys = anchors.filter((_, i) => i % xs.length === 0).map(({ y }) => y);
  // The shaft's corners are an arrow's farthest points, and antialiasing adds a pixel.
  const reach = Math.hypot(length, lineWidth) / 2 + 1;
  const nearby = [...nearbyPlaces(xs, view.width, reach), ...nearbyPlaces(ys, view.height, reach)];
  const painting = {
    style: { pixels: [view.width, view.height], perRow: xs.length, lineWidth },
    arrows,
    nearby: job.upload(Uint32Array.from(nearby)),
  };
  recordCanvasDraw(job, { shaders: [paintArrows] }, painting, view, { canvas });
}

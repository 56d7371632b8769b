// The canvas that a picture ends in, for any backend.
import { PixelfoldError } from './errors.js';
import type { Frame } from './input.js';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** Where to draw. `onDraw` is called in the very task that changes the picture. */
export interface Target {
  canvas: Canvas;
  onDraw?: (frame: Frame) => void;
}

type Contexts = { webgpu: GPUCanvasContext; '2d': OffscreenCanvasRenderingContext2D };

export function contextOf<Kind extends keyof Contexts>(
  canvas: Canvas,
  kind: Kind,
  { width, height }: Frame,
  maxSide: number,
): Contexts[Kind] {
  if (Math.max(width, height) > maxSide) {
    throw new PixelfoldError(
      'too-large',
      `A canvas of ${width} × ${height} is over ${kind === '2d' ? 'the' : "this GPU's"} limit of ${maxSide} a side.`,
    );
  }
  const context = (canvas as OffscreenCanvas).getContext(kind);
  if (context) return context as Contexts[Kind];
  throw new PixelfoldError('invalid-option', 'draw: the canvas already has another kind of context.');
}

/** Resizing blanks a canvas, so it waits until the new picture is on its way. */
export function resize(canvas: Canvas, { width, height }: Frame): void {
  if (canvas.width !== width) canvas.width = width;
  if (canvas.height !== height) canvas.height = height;
}

import present from '../../shaders/image/present.wgsl';
import { PixelfoldError } from '../errors.js';
import type { Job } from '../gpu/job.js';
import type { Frame } from '../pipeline/input.js';
import type { StoredImage } from '../pipeline/stored.js';

export type Canvas = HTMLCanvasElement | OffscreenCanvas;

/** Where to draw. `onDraw` is called in the very task that changes the picture. */
export interface Target {
  canvas: Canvas;
  onDraw?: (frame: Frame) => void;
}

const configured = new WeakMap<Canvas, GPUDevice>();

export function recordPresent(job: Job, image: StoredImage<GPUBuffer>, { canvas, onDraw }: Target): void {
  const { width, height, store } = image;
  const { device } = job.gpu;
  const limit = device.limits.maxTextureDimension2D;
  if (Math.max(width, height) > limit) {
    throw new PixelfoldError(
      'too-large',
      `A canvas of ${width} × ${height} is over this GPU's limit of ${limit} a side.`,
    );
  }
  const context = (canvas as OffscreenCanvas).getContext('webgpu');
  if (!context)
    throw new PixelfoldError('invalid-option', 'draw: the canvas already has another kind of context.');
  const format = navigator.gpu.getPreferredCanvasFormat();
  job.draw({ shaders: [present] }, { size: [width, height], image: store }, format, () => {
    // Resizing blanks a canvas, so it waits until the new picture is on its way.
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    if (configured.get(canvas) !== device) context.configure({ device, format, alphaMode: 'premultiplied' });
    configured.set(canvas, device);
    onDraw?.(image);
    return context.getCurrentTexture();
  });
}

import present from '../../shaders/image/present.wgsl';
import type { Bindings, Job } from './job.js';
import type { Kernel } from './shader.js';
import type { Frame } from '../core/input.js';
import type { StoredImage } from '../core/stored.js';
import { contextOf, resize, type Canvas, type Target } from '../core/target.js';

const configured = new WeakMap<Canvas, GPUDevice>();

export function recordPresent(job: Job, image: StoredImage<GPUBuffer>, target: Target): void {
  recordCanvasDraw(
    job,
    { shaders: [present] },
    { size: [image.width, image.height], image: image.store },
    image,
    target,
  );
}

/** Draws the one triangle of image/cover.wgsl. */
export function recordCanvasDraw(
  job: Job,
  kernel: Kernel,
  bindings: Bindings,
  frame: Frame,
  { canvas, onDraw }: Target,
): void {
  const { device } = job.gpu;
  const context = contextOf(canvas, 'webgpu', frame, device.limits.maxTextureDimension2D);
  const format = navigator.gpu.getPreferredCanvasFormat();
  const texture = (): GPUTexture => {
    resize(canvas, frame);
    if (configured.get(canvas) !== device) context.configure({ device, format, alphaMode: 'premultiplied' });
    configured.set(canvas, device);
    onDraw?.(frame);
    return context.getCurrentTexture();
  };
  job.draw(kernel, bindings, format, texture, 3);
}

import present from '../../shaders/image/present.wgsl';
import type { Job } from '../gpu/job.js';
import type { StoredImage } from '../pipeline/stored.js';
import { contextOf, resize, type Canvas, type Target } from './target.js';

const configured = new WeakMap<Canvas, GPUDevice>();

export function recordPresent(job: Job, image: StoredImage<GPUBuffer>, { canvas, onDraw }: Target): void {
  const { width, height, store } = image;
  const { device } = job.gpu;
  const context = contextOf(canvas, 'webgpu', image, device.limits.maxTextureDimension2D);
  const format = navigator.gpu.getPreferredCanvasFormat();

  job.draw({ shaders: [present] }, { size: [width, height], image: store }, format, () => {
    resize(canvas, image);
    if (configured.get(canvas) !== device) context.configure({ device, format, alphaMode: 'premultiplied' });
    configured.set(canvas, device);
    onDraw?.(image);
    return context.getCurrentTexture();
  });
}

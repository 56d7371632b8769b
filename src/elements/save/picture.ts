// A plot as PNG or SVG, drawn anew at the size that is asked for.
import { TaskQueue } from '../../core/pace.js';
import { PixelfoldError } from '../../core/errors.js';
import { parseColor, type Rgba } from '../../core/color/color.js';
import type { Plot } from '../contracts.js';
import { ancestorsOf } from '../shared/tree.js';
import type { ExportSettings } from './formats.js';
import { Drawing } from './svg.js';

const DEFAULT_SCALE = 2;
/** No browser has a canvas with a longer side. */
const MAX_SIDE = 32_767;
/** Around a picture, in CSS pixels, for the labels that hang over a plot's edges. */
const MARGIN = 8;

/** A plot is resized while it is saved, so one is done at a time. */
const queue = new TaskQueue();

function backgroundBehind(plot: Plot): Rgba {
  const inner = plot.renderRoot.querySelector('.plot') as HTMLElement;
  const probe = inner.appendChild(document.createElement('div'));
  probe.style.background = 'Canvas';
  const colors = [inner, ...ancestorsOf(inner), probe].map((element) =>
    parseColor(getComputedStyle(element).backgroundColor),
  );
  probe.remove();
  return colors.find((color) => color?.[3] === 255) ?? [255, 255, 255, 255];
}

/** Sets some inline styles, and returns what undoes that. */
function restyle(element: HTMLElement, styles: Record<string, string | undefined>): () => void {
  const old = element.style.cssText;
  for (const [name, value] of Object.entries(styles))
    if (value) element.style.setProperty(name, value, 'important');
  return () => {
    element.style.cssText = old;
  };
}

/** `work` gets the plot as it is to be saved. */
export function whileResized<T>(
  plot: Plot,
  { width, height, scale }: ExportSettings,
  work: () => Promise<T>,
): Promise<T> {
  return queue.run(async () => {
    await plot.rendered;
    if (!plot.isConnected || plot.offsetWidth === 0)
      throw new PixelfoldError('invalid-option', 'export: the plot must be shown in the page.');
    const pixels = (length?: number): string | undefined => (length ? `${length}px` : undefined);
    const legends = [...plot.renderRoot.querySelectorAll<HTMLElement>('.legend')];
    // A picture cannot scroll, so it grows by what a legend hides.
    const hidden = legends.reduce((sum, legend) => sum + legend.scrollHeight - legend.clientHeight, 0);
    const size = {
      width: pixels(width && width - 2 * MARGIN),
      height: pixels(height ? height - 2 * MARGIN : hidden && plot.offsetHeight + hidden),
      'max-width': width ? 'none' : undefined,
      flex: width ? 'none' : undefined,
    };
    const undo = [restyle(plot, size), ...legends.map((legend) => restyle(legend, { 'max-height': 'none' }))];
    plot.exportRatio = scale;
    try {
      // The first round tells the axes and colour bars how much room they need, and the second draws in what is left.
      for (let round = 0; round < 2; round++) await plot.rendered;
      return await work();
    } finally {
      plot.exportRatio = undefined;
      for (const each of undo) each();
      plot.requestUpdate();
    }
  });
}

async function rasterized(svg: Blob, width: number, height: number): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image
    .decode()
    .catch((cause) => {
      throw new PixelfoldError(
        'load-failed',
        'export: the picture could not be drawn. If the page has a policy, its img-src needs blob:.',
        { cause },
      );
    })
    .finally(() => URL.revokeObjectURL(image.src));
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.drawImage(image, 0, 0, width, height);
  return (await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve))) ?? refuseSize(width, height);
}

function refuseSize(width: number, height: number): never {
  throw new PixelfoldError(
    'too-large',
    `export: this browser cannot make a picture of ${width} × ${height}. Use a smaller scale.`,
  );
}

export async function pictureOf(plot: Plot, format: 'png' | 'svg', settings: ExportSettings): Promise<Blob> {
  const { scale = DEFAULT_SCALE, width = plot.offsetWidth, height = plot.offsetHeight } = settings;
  if (Math.max(width, height) * scale > MAX_SIDE)
    refuseSize(Math.round(width * scale), Math.round(height * scale));
  const drawing = await whileResized(plot, { ...settings, scale }, async () => {
    const made = new Drawing(plot, scale, MARGIN, settings.background ?? backgroundBehind(plot));
    await made.draw(plot.renderRoot.querySelector('.plot') as Element);
    made.describe(plot.renderRoot.querySelector('.frame')?.getAttribute('aria-label') ?? '');
    return made;
  });
  const svg = new Blob([new XMLSerializer().serializeToString(drawing.svg)], { type: 'image/svg+xml' });
  return format === 'svg'
    ? svg
    : rasterized(svg, Math.round(drawing.width * scale), Math.round(drawing.height * scale));
}

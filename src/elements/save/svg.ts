// What an element shows, as SVG. It reads the page's layout and styles, so a user's theme, parts and own layers come too.
import { parseColor, type Rgba } from '../../core/color/color.js';
import { PixelfoldError } from '../../core/errors.js';

const SVG = 'http://www.w3.org/2000/svg';
/** What is there for the pointer or the keyboard only. */
const TRANSIENT = '.toolbar, .overlay';
const SHAPE_STYLES = [
  'fill-rule',
  'stroke-width',
  'stroke-dasharray',
  'stroke-linecap',
  'stroke-linejoin',
  'shape-rendering',
  'opacity',
];
const FONT_STYLES = ['font-family', 'font-size', 'font-weight', 'font-style'];
const GEOMETRY =
  /^(x|y|x1|x2|y1|y2|dx|dy|cx|cy|r|rx|ry|d|points|width|height|transform|viewBox|preserveAspectRatio|text-anchor)$/;

type Attributes = Record<string, string | number | undefined>;
type Box = Record<'x' | 'y' | 'width' | 'height', number>;

function add(parent: Element, tag: string, attributes: Attributes = {}): Element {
  const element = parent.appendChild(document.createElementNS(SVG, tag));
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined)
      element.setAttribute(name, typeof value === 'number' ? String(Number(value.toFixed(3))) : value);
  return element;
}

/** As hex and an opacity, which every SVG editor reads. */
function paint(name: string, color: string | Rgba | undefined, strength = 1): Attributes {
  const [r, g, b, alpha] = (typeof color === 'string' ? parseColor(color) : color) ?? [0, 0, 0, 0];
  const hex = `#${(2 ** 24 + (r << 16) + (g << 8) + b).toString(16).slice(1)}`;
  const opacity = (strength * alpha) / 255;
  if (name === 'stop') return { 'stop-color': hex, 'stop-opacity': opacity < 1 ? opacity : undefined };
  return opacity > 0
    ? { [name]: hex, [`${name}-opacity`]: opacity < 1 ? opacity : undefined }
    : { [name]: 'none' };
}

const picked = (style: CSSStyleDeclaration, names: string[]): Attributes =>
  Object.fromEntries(names.map((name) => [name, style.getPropertyValue(name)]));

// eslint-disable-next-line no-control-regex -- XML has no way to write these.
const UNWRITABLE = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Cs}/gu;
const writable = (text: string): string => text.replace(UNWRITABLE, '\ufffd');

/** Loads an image again with CORS, since the page may show a tile whose pixels it is not allowed to read. */
async function readable(image: HTMLImageElement): Promise<HTMLImageElement> {
  const copy = Object.assign(new Image(), { crossOrigin: 'anonymous', src: image.src });
  return copy.decode().then(
    () => copy,
    (cause) => {
      const problem = `export: ${new URL(image.src).origin} does not let this page read its tiles. Hide the basemap, or use a server with CORS.`;
      throw new PixelfoldError('load-failed', problem, { cause });
    },
  );
}

/** By way of a file, since once a WebGPU canvas has been shown, drawing it gives nothing. */
const bitmapOf = async (canvas: HTMLCanvasElement): Promise<ImageBitmap> =>
  createImageBitmap((await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve))) ?? canvas);

export class Drawing {
  readonly svg = document.createElementNS(SVG, 'svg');
  readonly width: number;
  readonly height: number;
  readonly #origin: DOMRect;
  readonly #scale: number;
  #ids = 0;

  /** `margin` is in CSS pixels. */
  constructor(root: Element, scale: number, margin: number, background: Rgba) {
    const box = root.getBoundingClientRect();
    this.#origin = new DOMRect(
      box.x - margin,
      box.y - margin,
      box.width + 2 * margin,
      box.height + 2 * margin,
    );
    this.#scale = scale;
    this.width = this.#origin.width;
    this.height = this.#origin.height;
    const { width, height } = this;
    for (const [name, value] of Object.entries({
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
    }))
      this.svg.setAttribute(name, String(value));
    if (background[3] > 0)
      add(this.svg, 'rect', { width: '100%', height: '100%', ...paint('fill', background) });
  }

  describe(text: string): void {
    this.svg.prepend(Object.assign(document.createElementNS(SVG, 'title'), { textContent: writable(text) }));
  }

  /** `around` is the CSS filter of the element's ancestors, which is baked into its pictures. */
  async draw(element: Element, into: Element = this.svg, around = ''): Promise<void> {
    const style = getComputedStyle(element);
    if (style.display === 'none' || style.visibility === 'hidden' || element.matches(TRANSIENT)) return;
    const box = this.#boxOf(element.getBoundingClientRect());
    const filter = style.filter === 'none' ? around : `${style.filter} ${around}`;
    if (element instanceof SVGSVGElement)
      return this.#shapes(
        element,
        add(into, 'svg', {
          ...box,
          overflow: style.overflow,
          viewBox: element.getAttribute('viewBox') ?? undefined,
          preserveAspectRatio: element.getAttribute('preserveAspectRatio') ?? undefined,
        }),
      );
    if (element instanceof HTMLCanvasElement)
      return element.width * element.height > 0
        ? this.#picture(await bitmapOf(element), box, filter, into)
        : undefined;
    if (element instanceof HTMLImageElement) return this.#picture(await readable(element), box, filter, into);

    const group = style.opacity === '1' ? into : add(into, 'g', { opacity: style.opacity });
    this.#surface(style, box, group);
    const inside =
      style.overflow === 'visible'
        ? group
        : add(group, 'g', { 'clip-path': this.#define('clipPath', (clip) => add(clip, 'rect', box)) });
    const children =
      element instanceof HTMLSlotElement
        ? element.assignedElements()
        : [...(element.shadowRoot ?? element).childNodes];
    const depth = (node: Node): number =>
      node instanceof Element ? Number(getComputedStyle(node).zIndex) || 0 : 0;
    for (const child of children.toSorted((a, b) => depth(a) - depth(b))) {
      if (child instanceof Element) await this.draw(child, inside, filter);
      else if (child instanceof Text) this.#text(child, style, inside);
    }
    if (inside !== group && !inside.hasChildNodes()) inside.remove();
    // The frame's outline is its border, unless it has the focus.
    const outline = element.matches('.frame:focus-visible')
      ? style.getPropertyValue('--_line')
      : style.outlineColor;
    const { x, y, width, height } = box;
    if (element.matches('.frame, .ramp'))
      add(group, 'rect', {
        x: x - 0.5,
        y: y - 0.5,
        width: width + 1,
        height: height + 1,
        fill: 'none',
        ...paint('stroke', outline),
      });
  }

  /** On whole pixels, so that an aggregate's own are not blurred. */
  #boxOf({ left, top, width, height }: DOMRect): Box {
    const snap = (length: number): number => Math.round(length * this.#scale) / this.#scale;
    return {
      x: snap(left - this.#origin.left),
      y: snap(top - this.#origin.top),
      width: snap(width),
      height: snap(height),
    };
  }

  #define(tag: string, fill: (definition: Element) => void, attributes?: Attributes): string {
    const id = `pf${++this.#ids}`;
    fill(add(this.svg.querySelector('defs') ?? add(this.svg, 'defs'), tag, { id, ...attributes }));
    return `url(#${id})`;
  }

  #surface(style: CSSStyleDeclaration, box: Box, into: Element): void {
    const { x, y, width, height } = box;
    const stops = style.backgroundImage.startsWith('linear-gradient(to top')
      ? style.backgroundImage.match(/rgba?\([^)]*\)/g)
      : null;
    const addStops = (gradient: Element): void =>
      stops?.forEach((color, i) =>
        add(gradient, 'stop', { offset: i / (stops.length - 1), ...paint('stop', color) }),
      );
    const fill = stops
      ? { fill: this.#define('linearGradient', addStops, { x1: 0, y1: 1, x2: 0, y2: 0 }) }
      : paint('fill', style.backgroundColor);
    if (fill.fill !== 'none')
      add(into, 'rect', {
        ...box,
        rx: style.borderRadius === '50%' ? width / 2 : parseFloat(style.borderRadius) || undefined,
        ...fill,
      });
    const sides = { left: `M${x + 0.5} ${y}v${height}`, bottom: `M${x} ${y + height - 0.5}h${width}` };
    for (const [side, d] of Object.entries(sides)) {
      const border = (part: string): string => style.getPropertyValue(`border-${side}-${part}`);
      if (parseFloat(border('width')) > 0)
        add(into, 'path', {
          d,
          'stroke-width': border('width'),
          'stroke-dasharray': border('style') === 'dashed' ? '3 2' : undefined,
          ...paint('stroke', border('color')),
        });
    }
  }

  #text(node: Text, style: CSSStyleDeclaration, into: Element): void {
    const range = new Range();
    for (const { 0: line, index } of node.data.matchAll(/\S(?:.*\S)?/g)) {
      range.setStart(node, index);
      range.setEnd(node, index + line.length);
      const { x, y, width, height } = this.#boxOf(range.getClientRects()[0] ?? new DOMRect());
      const across = x + width / 2;
      const down = y + height / 2;
      const turn = style.writingMode.startsWith('vertical') ? `rotate(-90 ${across} ${down})` : undefined;
      const place = {
        x: across,
        y: down,
        dy: 0.35 * parseFloat(style.fontSize),
        'text-anchor': 'middle',
        transform: turn,
      };
      if (width > 0)
        add(into, 'text', {
          ...place,
          ...picked(style, FONT_STYLES),
          ...paint('fill', style.color),
        }).textContent = writable(line);
    }
  }

  #picture(source: ImageBitmap | HTMLImageElement, box: Box, filter: string, into: Element): void {
    const { width, height } = source;
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    Object.assign(canvas.getContext('2d') as CanvasRenderingContext2D, {
      filter: filter || 'none',
    }).drawImage(source, 0, 0);
    const rendering = source instanceof ImageBitmap ? 'optimizeSpeed' : undefined;
    // A frame's size is rounded for its canvas, and a stretch by that much would repeat or drop a row of pixels.
    const fit = (pixels: number, length: number): number =>
      Math.abs(pixels / this.#scale - length) <= 1 ? pixels / this.#scale : length;
    add(into, 'image', {
      ...box,
      width: fit(width, box.width),
      height: fit(height, box.height),
      href: canvas.toDataURL(),
      preserveAspectRatio: 'none',
      'image-rendering': rendering,
    });
  }

  #shapes(from: Element, to: Element): void {
    for (const child of from.children) {
      const style = getComputedStyle(child);
      const isText = child.localName === 'text';
      const copy = add(to, child.localName, {
        ...Object.fromEntries(
          [...child.attributes]
            .filter(({ name }) => GEOMETRY.test(name))
            .map(({ name, value }) => [name, value]),
        ),
        ...picked(style, isText ? FONT_STYLES : SHAPE_STYLES),
        ...paint('fill', style.fill, Number(style.fillOpacity)),
        ...paint('stroke', style.stroke, Number(style.strokeOpacity)),
      });
      if (isText) copy.textContent = writable(child.textContent ?? '');
      else this.#shapes(child, copy);
    }
  }
}

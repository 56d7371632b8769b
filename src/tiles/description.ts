// What is written beside the tiles: TileJSON, and a page that shows them.
import { escapeHtml } from '../core/util.js';
import { around, squareAt, TILE, viewOf, type TileSet } from './world.js';

export interface TileJson {
  tilejson: '3.0.0';
  name?: string;
  /** As HTML, which is how TileJSON has it. */
  attribution?: string;
  scheme: 'xyz';
  tiles: string[];
  /** No part of the standard, but MapLibre reads it, and would else take 512. */
  tileSize: number;
  minzoom: number;
  maxzoom: number;
  bounds: number[];
  center: number[];
}

export function describe(
  deepest: TileSet,
  minzoom: number,
  { name, attribution, url }: { name?: string; attribution?: string; url?: string },
): TileJson {
  const side = 2 ** deepest.zoom;
  const [first = squareAt([0, 0], side), ...others] = deepest.tiles.map((tile) => squareAt(tile, 1));
  const box = others.reduce(around, first);
  const { xRange, yRange } = viewOf('degrees', side, box);
  const x = (box.left + box.right) / 2;
  const y = (box.bottom + box.top) / 2;
  const middle = viewOf('degrees', side, { left: x, right: x, bottom: y, top: y });
  const fitting = Math.floor(Math.log2((4 * side) / Math.max(box.right - box.left, box.top - box.bottom)));
  return {
    tilejson: '3.0.0',
    name,
    attribution: attribution && escapeHtml(attribution),
    scheme: 'xyz',
    tiles: [url?.includes('{z}') ? url : `${url?.replace(/\/*$/, '/') ?? ''}{z}/{x}/{y}.png`],
    tileSize: TILE,
    minzoom,
    maxzoom: deepest.zoom,
    bounds: [xRange[0], yRange[0], xRange[1], yRange[1]],
    center: [middle.xRange[0], middle.yRange[0], Math.min(Math.max(fitting, minzoom), deepest.zoom)],
  };
}

/** It needs nothing but the tiles beside it, and so works from a disk too. */
export const previewPage = ({
  name = 'Tiles',
  attribution = '',
  minzoom,
  maxzoom,
  center,
}: TileJson): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(name)}</title>
<style>
  :root { color-scheme: light dark; font: 14px system-ui, sans-serif; }
  main { position: fixed; inset: 0; overflow: hidden; background: Canvas; cursor: grab; touch-action: none; }
  img { position: absolute; width: 256px; height: 256px; pointer-events: none; }
  header { position: fixed; inset: 8px auto auto 8px; max-width: 80%; padding: 6px 10px; border: 1px solid #8886; border-radius: 8px; background: Canvas; }
  button { min-width: 32px; height: 32px; font: inherit; }
</style>
<main></main>
<header>
  <button id="out" aria-label="Zoom out">−</button> <button id="into" aria-label="Zoom in">+</button> <button id="theme">Light or dark</button>
  <b>${escapeHtml(name)}</b> · level <output></output> <small>${attribution}</small>
</header>
<script>
  const [map, tiles, at] = [document.querySelector('main'), new Map(), (id) => document.getElementById(id)];
  let [x, y, z] = [${0.5 + center[0] / 360}, ${0.5 - Math.asinh(Math.tan((center[1] * Math.PI) / 180)) / (2 * Math.PI)}, ${center[2]}];
  function draw() {
    const [size, shown] = [256 * 2 ** z, []];
    const [left, top] = [Math.round(x * size - innerWidth / 2), Math.round(y * size - innerHeight / 2)];
    for (let row = Math.max(Math.floor(top / 256), 0); 256 * row < Math.min(top + innerHeight, size); row++) {
      for (let column = Math.max(Math.floor(left / 256), 0); 256 * column < Math.min(left + innerWidth, size); column++) {
        const src = [z, column, row].join('/') + '.png';
        if (!tiles.has(src)) tiles.set(src, Object.assign(new Image(), { src, alt: '', onerror() { this.hidden = true; } }));
        Object.assign(tiles.get(src).style, { left: 256 * column - left + 'px', top: 256 * row - top + 'px' });
        shown.push(tiles.get(src));
      }
    }
    map.replaceChildren(...shown);
    document.querySelector('output').value = z;
  }
  function zoom(step, across = 0, down = 0) {
    const next = Math.min(Math.max(z + step, ${minzoom}), ${maxzoom});
    const change = (2 ** -z - 2 ** -next) / 256;
    [x, y, z] = [x + across * change, y + down * change, next];
    draw();
  }
  let last, wheeled = 0;
  map.onpointerdown = (event) => (last = event);
  map.onpointermove = (event) => {
    if (!event.buttons || !last) return;
    [x, y, last] = [x - (event.x - last.x) / 2 ** (z + 8), y - (event.y - last.y) / 2 ** (z + 8), event];
    draw();
  };
  map.onwheel = (event) => {
    event.preventDefault();
    if (event.timeStamp - wheeled < 200) return;
    wheeled = event.timeStamp;
    zoom(-Math.sign(event.deltaY), event.x - innerWidth / 2, event.y - innerHeight / 2);
  };
  at('out').onclick = () => zoom(-1);
  at('into').onclick = () => zoom(1);
  let isDark = matchMedia('(prefers-color-scheme: dark)').matches;
  at('theme').onclick = () => (document.documentElement.style.colorScheme = (isDark = !isDark) ? 'dark' : 'light');
  onresize = draw;
  draw();
</script>
</html>
`;

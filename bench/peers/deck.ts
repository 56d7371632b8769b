// deck.gl's ScreenGridLayer with one-pixel cells and GPU aggregation, on WebGL 2.
import { ScreenGridLayer } from '@deck.gl/aggregation-layers';
import { Deck, OrthographicView } from '@deck.gl/core';
import { timeFrames } from '../timing.js';
import type { Box, Columns, Workload } from '../workloads.js';

/** A frame ends when its picture has been read back. */
export async function timeDeck(
  { x, y }: Columns,
  workload: Pick<Workload, 'views' | 'trace'>,
): Promise<number> {
  const { width, height } = workload.views[0];
  const parent = document.body.appendChild(document.createElement('div'));
  parent.style.cssText = `position: fixed; left: 0; top: 0; width: ${width}px; height: ${height}px; opacity: 0; pointer-events: none`;
  // Its views zoom both axes alike, so the data is stretched instead.
  const positions = new Float32Array(3 * x.length);
  x.forEach((each, i) => positions.set([(each * width) / height, y[i]], 3 * i));
  const data = { length: x.length, attributes: { getPosition: { value: positions, size: 3 } } };
  const toViewState = ({
    xRange: [x0, x1],
    yRange: [y0, y1],
  }: Box): { target: [number, number]; zoom: number } => ({
    target: [(((x0 + x1) / 2) * width) / height, (y0 + y1) / 2],
    zoom: Math.log2(height / (y1 - y0)),
  });
  const layers = [
    new ScreenGridLayer({ data, cellSizePixels: 1, cellMarginPixels: 0, gpuAggregation: true }),
  ];
  const views = new OrthographicView({ flipY: false });
  const deck = new Deck({
    parent,
    width,
    height,
    views,
    useDevicePixels: false,
    viewState: toViewState(workload.views[0]),
  });
  const frame = (view: Box): Promise<Uint8Array> =>
    new Promise((resolve, reject) => {
      const onAfterRender = ({ gl }: { gl: WebGL2RenderingContext }): void => {
        if (!layers[0].isLoaded) return;
        const pixels = new Uint8Array(4 * width * height);
        gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
        resolve(pixels);
      };
      deck.setProps({ layers, viewState: toViewState(view), onAfterRender, onError: reject });
    });
  try {
    const { ms, last } = await timeFrames(workload, frame);
    if (!last.some(Boolean)) throw new Error('deck.gl drew nothing, so its time means nothing.');
    return ms;
  } finally {
    deck.finalize();
    parent.remove();
  }
}

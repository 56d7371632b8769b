// deck.gl's ScreenGridLayer with one-pixel cells and GPU aggregation, on WebGL 2.
import { ScreenGridLayer } from '@deck.gl/aggregation-layers';
import { Deck, OrthographicView } from '@deck.gl/core';
import { timeFrames } from '../timing.js';
import type { Box, Columns, Workload } from '../workloads.js';

/** A frame ends when a pixel of it can be read. */
export async function timeDeck(
  { x, y }: Columns,
  workload: Pick<Workload, 'views' | 'trace'>,
): Promise<number> {
  const { width, height } = workload.views[0];
  const parent = document.body.appendChild(document.createElement('div'));
  parent.style.cssText = `position: fixed; left: 0; top: 0; width: ${width}px; height: ${height}px; opacity: 0; pointer-events: none`;
  const positions = new Float32Array(2 * x.length).map((_, i) => (i & 1 ? y : x)[i >> 1]);
  const data = { length: x.length, attributes: { getPosition: { value: positions, size: 2 } } };
  const toViewState = ({
    xRange: [x0, x1],
    yRange: [y0, y1],
  }: Box): { target: [number, number]; zoom: [number, number] } => ({
    target: [(x0 + x1) / 2, (y0 + y1) / 2],
    zoom: [Math.log2(width / (x1 - x0)), Math.log2(height / (y1 - y0))],
  });
  const layers = [
    new ScreenGridLayer({
      data,
      cellSizePixels: 1,
      cellMarginPixels: 0,
      gpuAggregation: true,
      aggregation: 'COUNT',
    }),
  ];
  const deck = new Deck({
    parent,
    views: new OrthographicView({ flipY: false }),
    useDevicePixels: false,
    viewState: toViewState(workload.views[0]),
  });
  try {
    const frame = (view: Box): Promise<void> =>
      new Promise((resolve, reject) => {
        const onAfterRender = ({ gl }: { gl: WebGL2RenderingContext }): void => {
          if (!layers[0].isLoaded) return;
          gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
          resolve();
        };
        deck.setProps({ layers, viewState: toViewState(view), onAfterRender, onError: reject });
      });
    return (await timeFrames(workload, frame)).ms;
  } finally {
    deck.finalize();
    parent.remove();
  }
}

// It runs in the build, which spares a page the library. `expandRamp` in colormaps.ts reads the result.
import { rgb } from 'd3-color';
import * as d3 from 'd3-scale-chromatic';

/** Each channel of 256 colours as a character for each step from one to the next, which compress well. `P` is no step. */
export function sample(interpolate: (t: number) => string): [start: number, steps: string][] {
  const colors = Array.from({ length: 256 }, (_, i) => rgb(interpolate(i / 255)));
  return (['r', 'g', 'b'] as const).map((channel) => [
    colors[0][channel],
    String.fromCharCode(...colors.slice(1).map((color, i) => 80 + color[channel] - colors[i][channel])),
  ]);
}

export default {
  inferno: sample(d3.interpolateInferno),
  magma: sample(d3.interpolateMagma),
  plasma: sample(d3.interpolatePlasma),
  cividis: sample(d3.interpolateCividis),
  turbo: sample(d3.interpolateTurbo),
  blues: sample(d3.interpolateBlues),
  greens: sample(d3.interpolateGreens),
  greys: sample(d3.interpolateGreys),
  reds: sample(d3.interpolateReds),
  ylgnbu: sample(d3.interpolateYlGnBu),
  rdbu: sample(d3.interpolateRdBu),
  brbg: sample(d3.interpolateBrBG),
};

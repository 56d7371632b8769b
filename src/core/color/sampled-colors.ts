// It runs in the build, which spares a page the library: see colormaps.ts.
import { rgb } from 'd3-color';
import * as d3 from 'd3-scale-chromatic';
import { PALETTES, RAMPS } from './catalog.js';

/** Each channel of 256 colours as a character for each step from one to the next, which compress well. `P` is no step. */
function sample(interpolate: (t: number) => string): [start: number, steps: string][] {
  const colors = Array.from({ length: 256 }, (_, i) => rgb(interpolate(i / 255)));
  return (['r', 'g', 'b'] as const).map((channel) => [
    colors[0][channel],
    String.fromCharCode(...colors.slice(1).map((color, i) => 80 + color[channel] - colors[i][channel])),
  ]);
}

export default {
  categories: d3.schemeObservable10,
  catalog: { ramps: Object.keys(RAMPS), palettes: Object.keys(PALETTES) },
  ramps: {
    viridis: sample(d3.interpolateViridis),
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
  },
};

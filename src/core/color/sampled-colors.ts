// It runs in the build. Of the colours, only the defaults are in the first download, and of the others only their names.
import * as d3 from 'd3-scale-chromatic';
import { PALETTES, RAMPS } from './catalog.js';
import ramps, { sample } from './sampled-ramps.js';

export default {
  categories: d3.schemeObservable10,
  viridis: sample(d3.interpolateViridis),
  names: { sampled: Object.keys(ramps), ramps: Object.keys(RAMPS), palettes: Object.keys(PALETTES) },
};

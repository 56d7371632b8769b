import 'pixelfold/elements';
import { convolve, defineStep, type Grid } from 'pixelfold';

const CELL_METRES = 10;

/** How much sunlight falls on each cell. */
const hillshade = defineStep({
  op: 'hillshade',
  options: {
    azimuth: { type: 'number', default: 315, min: 0, max: 360, step: 5 },
    altitude: { type: 'number', default: 40, min: 5, max: 90, step: 1 },
    spacing: { type: 'number', default: CELL_METRES, min: 0.01 },
  },
  wgsl: `
    fn heightAt(at: vec2i, otherwise: f32) -> f32 {
      return select(otherwise, valueAt(at), isFilled(at));
    }

    fn cell(value: f32, at: vec2i) -> f32 {
      let east = heightAt(at + vec2i(1, 0), value) - heightAt(at - vec2i(1, 0), value);
      let north = heightAt(at + vec2i(0, 1), value) - heightAt(at - vec2i(0, 1), value);
      let sun = radians(vec2f(options.azimuth, options.altitude));
      let toSun = vec3f(vec2f(sin(sun.x), cos(sun.x)) * cos(sun.y), sin(sun.y));
      return max(dot(normalize(vec3f(-east, -north, 2.0 * options.spacing)), toSun), 0.0);
    }`,
  // For browsers without WebGPU.
  run(grid: Grid, { azimuth, altitude, spacing }) {
    const [{ width, data }, [turn, rise]] = [
      grid,
      [azimuth, altitude].map((angle) => (angle * Math.PI) / 180),
    ];
    const light = Float64Array.from(data, (value, cell) => {
      const heightAt = (step: number, inside = true): number => (inside && data[cell + step]) || value;
      const east = heightAt(1, (cell + 1) % width > 0) - heightAt(-1, cell % width > 0);
      const north = heightAt(width) - heightAt(-width);
      const facing =
        2 * spacing * Math.sin(rise) - (east * Math.sin(turn) + north * Math.cos(turn)) * Math.cos(rise);
      return Number.isNaN(value) ? NaN : Math.max(facing / Math.hypot(east, north, 2 * spacing), 0);
    });
    return { ...grid, data: light };
  },
});

const { width, height, values } = await (await fetch('data/volcano.json')).json();
const [xRange, yRange] = [width, height].map((cells) => [0, cells * CELL_METRES]);
for (const layer of document.querySelectorAll('pf-image'))
  layer.data = { kind: 'grid', width, height, xRange, yRange, data: values };
document.querySelector('pf-image')!.inputSteps = [convolve({ sigma: 0.7 }), hillshade()];

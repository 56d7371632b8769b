import { heatingOf } from '../../src/models/gill-matsuno/heating.js';
import type { Settings } from '../../src/models/gill-matsuno/options.js';

/** The forward scheme as a plain loop over float32 arrays. The function that it returns takes steps, and gives p. */
export function plainStencil(settings: Settings): (steps: number) => Float32Array {
  const { width, height, dx, dy, ly, dt, damping } = settings;
  const heatAt = heatingOf(settings);
  const heating = Float32Array.from({ length: width * height }, (_, i) =>
    heatAt(i % width, Math.floor(i / width)),
  );
  let [now, next] = [0, 1].map(() => [0, 1, 2].map(() => new Float32Array(width * height)));

  function step([u, v, p]: Float32Array[], [nextU, nextV, nextP]: Float32Array[]): void {
    const [perDx, perDy, { u: dampU, v: dampV, p: dampP }] = [0.5 / dx, 0.5 / dy, damping];
    for (let row = 1; row < height - 1; row++) {
      const coriolis = (row * dy - ly) / 2;
      for (let i = row * width + 1; i < (row + 1) * width - 1; i++) {
        nextU[i] = u[i] + dt * (-dampU * u[i] + coriolis * v[i] - (p[i + 1] - p[i - 1]) * perDx);
        nextV[i] = v[i] + dt * (-dampV * v[i] - coriolis * u[i] - (p[i + width] - p[i - width]) * perDy);
        nextP[i] =
          p[i] +
          dt *
            (-dampP * p[i] -
              (u[i + 1] - u[i - 1]) * perDx -
              (v[i + width] - v[i - width]) * perDy +
              heating[i]);
      }
    }
    for (const field of [nextU, nextV, nextP]) {
      for (let start = 0; start < field.length; start += width) {
        field[start] = field[start + width - 2];
        field[start + width - 1] = field[start + 1];
      }
      field.copyWithin(0, width, 2 * width).copyWithin(-width, -2 * width, -width);
    }
  }

  return (steps) => {
    for (let i = 0; i < steps; i++, [now, next] = [next, now]) step(now, next);
    return now[2];
  };
}

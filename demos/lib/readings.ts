import { seededNormal } from './random.js';

const SENSORS = ['north', 'east', 'south', 'west'];
const normal = seededNormal(7);

/** Readings from one time up to another. Each sensor drifts on waves of its own, and is noisier at their crests. */
export function makeReadings(from: number, to: number, perSecond: number) {
  const length = Math.round(((to - from) * perSecond) / 1000);
  const time = Array.from({ length }, (_, i) => new Date(from + ((to - from) * i) / length));
  const level = Float32Array.from(time, (when, i) => {
    const [sensor, seconds] = [i % SENSORS.length, Number(when) / 1000];
    const wave = Math.sin(seconds * (0.31 + 0.17 * sensor) + 2 * sensor);
    return (
      2.6 * (1.5 - sensor) +
      1.9 * wave +
      0.5 * Math.sin(seconds * (2.1 - 0.4 * sensor)) +
      (0.3 + 0.18 * wave) * normal()
    );
  });
  return { time, level, sensor: time.map((_, i) => SENSORS[i % SENSORS.length]) };
}

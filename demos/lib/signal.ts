import { seededNormal } from './random.js';

/** A drifting, noisy wave, and the rows at which it has a spike one sample long. */
export function makeSignal(samples: number): { signal: Float32Array; spikes: number[] } {
  const normal = seededNormal(1859);
  const signal = new Float32Array(samples);
  let [drift, noise] = [0, 0];
  for (let i = 0; i < samples; i++) {
    const phase = i / samples;
    drift += (4 * normal()) / Math.sqrt(samples);
    noise = 0.995 * noise + 0.035 * normal() * (1.4 + Math.sin(19 * phase));
    signal[i] = 2.5 * Math.sin(14 * phase) + drift + noise;
  }
  const spikes = [0.07, 0.23, 0.36, 0.52, 0.61, 0.78, 0.93].map((phase) => Math.floor(phase * samples));
  spikes.forEach((row, i) => (signal[row] += i % 2 ? -5 : 5));
  return { signal, spikes };
}

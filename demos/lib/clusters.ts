import { seededNormal } from './random.js';

const CLUSTERS = [
  { x: 2, y: 2, spread: 0.03 },
  { x: 2, y: -2, spread: 0.1 },
  { x: -2, y: -2, spread: 0.5 },
  { x: -2, y: 2, spread: 1 },
  { x: 0, y: 0, spread: 3 },
];

export type Clusters = { x: Float32Array; y: Float32Array; value: Float32Array; cluster: Uint8Array };

/** The clusters take turns, so neighbouring rows are far apart. */
export function makeClusters(rows: number): Clusters {
  const normal = seededNormal(2001);
  const [x, y, value] = [0, 1, 2].map(() => new Float32Array(rows));
  const cluster = new Uint8Array(rows);
  for (let row = 0; row < rows; row++) {
    const index = row % CLUSTERS.length;
    const centre = CLUSTERS[index];
    x[row] = centre.x + centre.spread * normal();
    y[row] = centre.y + centre.spread * normal();
    value[row] = 10 * (index + 1) + 3 * normal();
    cluster[row] = index + 1;
  }
  return { x, y, value, cluster };
}

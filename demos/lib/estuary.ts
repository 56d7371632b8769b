import { seededNormal } from './random.js';

const LENGTH = 60_000;

type Columns<Name extends string, Values> = Record<Name, Values>;

export interface Estuary {
  vertices: Columns<'x' | 'y' | 'z', Float32Array>;
  triangles: Columns<'id' | 'v0' | 'v1' | 'v2', Int32Array>;
}

/** A river that meanders and widens towards the sea. Its nodes crowd along the channel. `z` is the depth. */
export function makeEstuary(along = 1251, across = 401): Estuary {
  const normal = seededNormal(1608);
  const [x, y, z] = [0, 1, 2].map(() => new Float32Array(along * across));
  for (let node = 0; node < x.length; node++) {
    const jitter = (): number => 0.17 * Math.tanh(normal());
    const s = (Math.floor(node / across) + jitter()) / (along - 1);
    const even = (2 * ((node % across) + jitter())) / (across - 1) - 1;
    const t = 0.45 * even + 0.55 * even ** 3;
    const shore =
      1 + 0.1 * Math.sin(31 * s + 2 * t) + 0.05 * Math.sin(83 * s - 3 * t) + 0.02 * Math.sin(211 * s + t);
    const halfWidth = (1300 + 12_500 * s ** 1.8) * shore;
    x[node] = LENGTH * s;
    y[node] = 6000 * (1 - s) * Math.sin(11 * s) + t * halfWidth;

    const channel = Math.exp(-(((t - 0.3 * Math.sin(14 * s)) / 0.2) ** 2));
    const branch = s * Math.exp(-(((t + 0.45 * Math.sin(9 * s + 1)) / 0.1) ** 2));
    const dunes = Math.sin(260 * s + 7 * Math.sin(9 * t + 12 * s));
    z[node] = Math.max(1 - t * t, 0) * (3 + 9 * s + 13 * channel + 9 * branch + 0.7 * s * dunes);
  }

  const [id, v0, v1, v2] = [0, 1, 2, 3].map(() => new Int32Array(2 * (along - 1) * (across - 1)));
  for (let i = 0; i < id.length; i += 2) {
    const a = i / 2 + Math.floor(i / 2 / (across - 1));
    const [b, c, d] = [a + 1, a + across + 1, a + across];
    const flipped = normal() > 0;
    id.set([i + 1, i + 2], i);
    v0.set([a, flipped ? b : a], i);
    v1.set([b, c], i);
    v2.set([flipped ? d : c, d], i);
  }
  return { vertices: { x, y, z }, triangles: { id, v0, v1, v2 } };
}

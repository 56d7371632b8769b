// Data that is hard to index, and what must hold of an index. It serves in Node and in the page.

const LEAF = 64;

const cloud = (xType, yType, pointAt) => (length, random) => {
  const [x, y] = [new xType(length), new yType(length)];
  for (let i = 0; i < length; i++) [x[i], y[i]] = pointAt(i, random);
  return { x, y };
};

const bell = (random) => random() + random() + random() - 1.5;

export const CLOUDS = {
  clusters: cloud(Float32Array, Float32Array, (i, random) =>
    [0, 1].map(() => (i % 3) - 1 + bell(random) / 10 ** (i % 3)),
  ),
  'outliers and gaps': cloud(Float64Array, Float64Array, (i, random) =>
    [0, 1].map(() => {
      if (random() > 0.002) return random();
      return [NaN, Infinity, -1e308, 1e308, 1e15 * random()][Math.floor(5 * random())];
    }),
  ),
  'one spot': cloud(Float32Array, Float64Array, (i, random) =>
    i % 10 ? [0.5, -0] : [random(), bell(random)],
  ),
  times: cloud(Float64Array, Float32Array, (i, random) => [1.7e12 + i / 1000, -random()]),
  specks: cloud(Float64Array, Float64Array, (i, random) =>
    [(i % 25) % 5, Math.floor((i % 25) / 5)].map((centre) => centre + 1e-10 * random()),
  ),
};

/** Says what is wrong with sorted points, if anything. */
export function faultOf(source, { x, y, rows }) {
  const seen = new Uint8Array(source.x.length);
  for (const [i, row] of rows.entries()) {
    if (!Object.is(x[i], source.x[row]) || !Object.is(y[i], source.y[row]))
      return `Point ${i} is not row ${row}.`;
    seen[row]++;
  }
  const row = seen.findIndex(
    (times, i) => times !== Number(Number.isFinite(source.x[i]) && Number.isFinite(source.y[i])),
  );
  if (row >= 0) return `Row ${row} comes ${seen[row]} times.`;
  for (const values of [x, y]) {
    for (let start = 0; start < rows.length; start += LEAF) {
      const [front, leaf] = [4, LEAF].map((length) => values.subarray(start, start + length));
      if (Math.min(...front) !== Math.min(...leaf) || Math.max(...front) !== Math.max(...leaf))
        return `The leaf at ${start} does not begin with its extremes.`;
    }
  }
  return undefined;
}

/** The median number of points in a leaf's box, in leaves, over a sample. It is 1 if no boxes overlap. */
export function looseness({ x, y }) {
  const counts = [];
  const leaves = Math.floor(x.length / LEAF);
  for (let sample = 0; sample < 101; sample++) {
    const start = LEAF * Math.floor((sample * leaves) / 101);
    const [[left, right], [bottom, top]] = [x, y].map((values) =>
      [Math.min, Math.max].map((pick) => pick(...values.subarray(start, start + LEAF))),
    );
    // A leaf on one spot cannot be tighter.
    if (left === right && bottom === top) continue;
    let count = 0;
    for (let i = 0; i < x.length; i++)
      if (x[i] >= left && x[i] <= right && y[i] >= bottom && y[i] <= top) count++;
    counts.push(count / LEAF);
  }
  return counts.sort((a, b) => a - b)[counts.length >> 1];
}

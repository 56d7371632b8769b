// The pixel rules in plain float64, written for clarity and sharing no code with the product.

const FORWARD = {
  linear: (v) => v,
  log: Math.log10,
  mercator: (v) => Math.log(Math.tan(((90 + v) * Math.PI) / 360)),
};

/** A value's position in pixels from the low end of an axis. */
export function position(value, size, range, scale = 'linear') {
  const f = FORWARD[scale];
  const s = size / (f(Math.max(...range)) - f(Math.min(...range)));
  return f(value) * s + -f(Math.min(...range)) * s;
}

export function bin(value, size, range, scale) {
  if (!(value >= Math.min(...range) && value <= Math.max(...range))) return -1;
  const index = Math.min(Math.trunc(position(value, size, range, scale)), size - 1);
  return range[0] > range[1] ? size - 1 - index : index;
}

export const isMissing = (value) => value === null || value === undefined || Number.isNaN(value);

/** The rows in each pixel, in order. */
export function pointRows({ x, y }, view) {
  const pixels = Array.from({ length: view.width * view.height }, () => []);
  for (let row = 0; row < x.length; row++) {
    const i = bin(Number(x[row] ?? NaN), view.width, view.xRange, view.xScale);
    const j = bin(Number(y[row] ?? NaN), view.height, view.yRange, view.yScale);
    if (i >= 0 && j >= 0) pixels[j * view.width + i].push(row);
  }
  return pixels;
}

/** Neumaier's summation, so that the model is not the less accurate of the two. */
function total(values) {
  let [sum, lost] = [0, 0];
  for (const value of values) {
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  return Number.isFinite(sum) ? sum + lost : sum;
}

function pick(table, rows, { type, column, n = 1 }) {
  const values = table[column];
  const present = rows.filter((row) => !values || !isMissing(values[row]));
  if (type.startsWith('last')) present.reverse();
  const sign = type.startsWith('min') ? 1 : type.startsWith('max') ? -1 : 0;
  if (sign) present.sort((a, b) => sign * (values[a] < values[b] ? -1 : values[a] > values[b] ? 1 : 0));
  return Array.from({ length: n }, (_, i) => present[i] ?? -1);
}

function layersOf(table, { column, bins, modulo, offset = 0 }) {
  const values = [...table[column]].map((value) => (isMissing(value) ? null : value));
  const missing = values.includes(null) || bins ? [null] : [];
  const upTo = (n) => [...Array(n).keys()];
  const binOf = (v) =>
    Math.min(
      Math.max(Math.floor((v - bins.lower) / ((bins.upper - bins.lower) / bins.count)), 0),
      bins.count - 1,
    );
  const keyOf = (v) =>
    v === null ? null : bins ? binOf(v) : modulo ? (((v - offset) % modulo) + modulo) % modulo : v;
  const names =
    bins || modulo ? upTo(bins?.count ?? modulo) : [...new Set(values)].filter((v) => v !== null).sort();
  return { names: [...names, ...missing], keys: values.map(keyOf) };
}

function reduce(table, rows, agg) {
  const values = rows.map((row) => (agg.column ? table[agg.column][row] : 0)).filter((v) => !isMissing(v));
  const n = values.length;
  const variance = () => {
    const shifted = values.map((v) => v - values[0]);
    const mean = total(shifted) / n;
    return total(shifted.map((v) => (v - mean) ** 2)) / n;
  };
  const lookUp = (column) => (row) => (row < 0 ? NaN : Number(table[column][row] ?? NaN));
  switch (agg.type) {
    case 'count':
      return [n];
    case 'any':
      return [Math.min(n, 1)];
    case 'sum':
      return [n ? total(values) : NaN];
    case 'mean':
      return [total(values) / n];
    case 'variance':
      return [variance()];
    case 'std':
      return [Math.sqrt(variance())];
    case 'where':
      return pick(table, rows, agg.selector).map(agg.lookup ? lookUp(agg.lookup) : (row) => row);
    default:
      return pick(table, rows, agg).map(lookUp(agg.column));
  }
}

/** The grid that a reduction gives, from the rows that reach each pixel. */
export function reduceRows(table, pixels, agg) {
  if (agg.type !== 'by') return { kind: 'grid', data: pixels.flatMap((rows) => reduce(table, rows, agg)) };
  const { names, keys } = layersOf(table, agg);
  const inner = agg.reduction ?? { type: 'count' };
  const data = pixels.flatMap((rows) =>
    names.flatMap((name) =>
      reduce(
        table,
        rows.filter((row) => keys[row] === name),
        inner,
      ),
    ),
  );
  return { kind: 'grid', categories: names, data };
}

/** Each value's place on the colour scale, from 0 to 1, or NaN if it is empty. */
export function scalePositions(values, { how = 'eq_hist', span, rescaleDiscreteLevels }) {
  const filled = values.filter((v) => !Number.isNaN(v)).sort((a, b) => a - b);
  const [low, high] = span ?? [filled[0], filled.at(-1)];
  const clip = (v) => Math.min(Math.max(v, low), high);
  const ranks = new Map(filled.map((v, i) => [clip(v), (i + 1) / filled.length]));
  const curve = {
    linear: (v) => v - low,
    log: (v) => Math.log1p(v - low),
    cbrt: (v) => Math.cbrt(v - low),
    eq_hist: (v) => ranks.get(v),
  }[how];
  let [from, to] = how === 'eq_hist' ? [curve(clip(filled[0])), 1] : [0, curve(high)];
  if (how === 'eq_hist' && rescaleDiscreteLevels)
    from = Math.max(0, 1 - Math.max(1, 1.5 - (ranks.size - 2) / 196) * (1 - from));
  return values.map((v) => (Number.isNaN(v) ? NaN : from === to ? 1 : (curve(clip(v)) - from) / (to - from)));
}

/** `empty` is the value of an empty cell; `mask` is a square array of booleans. */
export function spreadGrid({ width, height, data }, mask, how, empty) {
  const isEmpty = (v) => Object.is(v, empty);
  const combine = { add: (a, b) => a + b, max: Math.max, min: Math.min, source: (a) => a }[how];
  const r = (mask.length - 1) / 2;
  const out = new Array(data.length).fill(empty);
  data.forEach((value, index) => {
    for (const [i, row] of mask.entries()) {
      for (const [j, on] of row.entries()) {
        const [x, y] = [(index % width) + j - r, Math.floor(index / width) + i - r];
        if (!on || isEmpty(value) || x < 0 || y < 0 || x >= width || y >= height) continue;
        out[y * width + x] = isEmpty(out[y * width + x]) ? value : combine(value, out[y * width + x]);
      }
    }
  });
  return out;
}

// The Gill–Matsuno model without the library: a plain stencil, and Gill's own solution.

/** Float64, with the borders written out after every stage. */
export function plainModel({ lx, ly, dx, dy, dt, scheme, damping, heating }, steps) {
  const [width, height] = [Math.round(lx / dx) + 1, Math.round((2 * ly) / dy) + 1];
  const heat = (x, y) => {
    const [period, north] = [lx - dx, (4 * (y - heating.y)) / heating.height];
    const east = ((((x - heating.x + period / 2) % period) + period) % period) - period / 2;
    const across = (heating.shape === 'antisymmetric' ? 0 : 1) + (heating.shape === 'symmetric' ? 0 : north);
    return Math.abs(east) < heating.width / 2
      ? -heating.amplitude * Math.cos((Math.PI * east) / heating.width) * across * Math.exp(-(north ** 2) / 4)
      : 0;
  };
  const advance = (base, { u, v, p }, time) => {
    const next = structuredClone(base);
    for (let row = 1; row < height - 1; row++) {
      for (let column = 1, y = row * dy - ly; column < width - 1; column++) {
        const i = row * width + column;
        const [ddx, ddy] = [
          (f) => (f[i + 1] - f[i - 1]) / (2 * dx),
          (f) => (f[i + width] - f[i - width]) / (2 * dy),
        ];
        next.u[i] += time * (-damping.u * u[i] + (y * v[i]) / 2 - ddx(p));
        next.v[i] += time * (-damping.v * v[i] - (y * u[i]) / 2 - ddy(p));
        next.p[i] += time * (-damping.p * p[i] - ddx(u) - ddy(v) + heat(column * dx, y));
      }
    }
    for (const [name, field] of Object.entries(next)) {
      const sign = name === 'v' && scheme !== 'forward' ? -1 : 1;
      for (let start = 0; start < field.length; start += width)
        [field[start], field[start + width - 1]] = [field[start + width - 2], field[start + 1]];
      for (let column = 0, top = field.length - width; column < width; column++)
        [field[column], field[top + column]] = [
          sign * field[width + column],
          sign * field[top - width + column],
        ];
    }
    return next;
  };
  let state = Object.fromEntries(['u', 'v', 'p'].map((name) => [name, new Float64Array(width * height)]));
  for (let step = 0; step < steps; step++) {
    const base = state;
    for (const share of scheme === 'forward' ? [1] : [1 / 3, 1 / 2, 1])
      state = advance(base, state, share * dt);
  }
  return mapGrids(state);
}

const mapGrids = (state) => Object.fromEntries(Object.entries(state).map(([name, data]) => [name, { data }]));

/**
 * The steady pressure under symmetric heating F(x) = cos(πx / 2L) in the long-wave limit. A Kelvin wave q0 obeys
 * q0' + ε q0 = -F, and a Rossby wave q2 obeys q2' - 3ε q2 = F. Each is F integrated against its own decay, once around.
 */
export function gillSolution({ epsilon, period, centre, halfWidth }) {
  const wave = (x, decay, direction) => {
    let sum = 0;
    for (let i = 0; i < 200; i++) {
      const source = ((i + 0.5) / 100 - 1) * halfWidth;
      const distance = (((direction * (x - centre - source)) % period) + period) % period;
      sum += Math.cos((Math.PI * source) / (2 * halfWidth)) * Math.exp(-decay * distance) * (halfWidth / 100);
    }
    return -sum / (1 - Math.exp(-decay * period));
  };
  const known = new Map();
  return (x, y) => {
    if (!known.has(x)) known.set(x, [wave(x, epsilon, 1), wave(x, 3 * epsilon, -1)]);
    const [q0, q2] = known.get(x);
    return ((q0 + q2 * (1 + y * y)) / 2) * Math.exp((-y * y) / 4);
  };
}

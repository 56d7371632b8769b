// Figures made of points. Each is given a phase in radians, and comes round again after a full turn.

export type Points = {
  x: Float32Array;
  y: Float32Array;
};

interface Pendulum {
  frequency: number;
  swing: number;
}

const { abs, cos, exp, PI, sin } = Math;
const TURN = 2 * PI;
/** Steps of this size cover a range evenly, and never fall into a pattern. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

type Put = (x: number, y: number) => void;

/** Calls `place` with fractions from 0 to 1, and scales what it puts to fill a square from -1 to 1. */
function trace(count: number, place: (t: number, put: Put, i: number) => void, centred = false): Points {
  const [x, y] = [new Float32Array(count), new Float32Array(count)];
  let i = 0;
  const put: Put = (u, v) => {
    x[i] = u;
    y[i] = v;
  };
  for (; i < count; i++) place(i / count, put, i);
  const extents = [x, y].map(extentOf);
  const [midX, midY] = extents.map(([low, high]) => (centred ? (low + high) / 2 : 0));
  const reach =
    Math.max(...extents[0].map((end) => abs(end - midX)), ...extents[1].map((end) => abs(end - midY))) || 1;
  for (i = 0; i < count; i++) put((x[i] - midX) / reach, (y[i] - midY) / reach);
  return { x, y };
}

function extentOf(values: Float32Array): number[] {
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  return [low, high];
}

/** Clifford Pickover's map, applied again and again to one point. */
export function attractor(
  { a, b, c, d }: Record<'a' | 'b' | 'c' | 'd', number>,
  count: number,
  phase: number,
): Points {
  const [p, q] = [a + 0.04 * sin(phase), b + 0.04 * (1 - cos(phase))];
  let [x, y] = [0.1, 0.1];
  const step = (_: number, put: Put): void => {
    const next = sin(p * y) + c * cos(p * x);
    y = sin(q * x) + d * cos(q * y);
    x = next;
    put(x, y);
  };
  // The first points are still on their way to the figure.
  for (let i = 0; i < 100; i++) step(0, () => {});
  return trace(count, step, true);
}

/** A pen on one swinging pendulum, over paper on another that circles. */
export function harmonograph(
  { pen, paper, detune, damping }: { pen: Pendulum; paper: Pendulum; detune: number; damping: number },
  count: number,
  phase: number,
): Points {
  return trace(count, (t, put) => {
    const time = 110 * TURN * t;
    const [own, other] = [pen.frequency * time, (paper.frequency + detune) * time + phase];
    const fade = exp(-damping * t);
    put(
      fade * (pen.swing * sin(own) + paper.swing * sin(other)),
      fade * (pen.swing * sin(own + 1.2) - paper.swing * cos(other)),
    );
  });
}

/** Rings with waves along their edge, each turned a little further than the one inside it. */
export function rosette(
  shape: { petals: number; depth: number; twist: number; rings: number; radii: readonly [number, number] },
  count: number,
  phase: number,
): Points {
  const { petals, depth, twist, rings } = shape;
  const [inner, outer] = shape.radii;
  return trace(count, (t, put, i) => {
    const ring = (Math.floor(t * rings) + 0.5) / rings;
    const angle = TURN * ((i * GOLDEN) % 1);
    const wave = sin(petals * angle + twist * TURN * ring + phase);
    const radius = (inner + (outer - inner) * ring) * (1 + depth * wave * sin(PI * (0.15 + 0.7 * ring)));
    put(radius * cos(angle), radius * sin(angle));
  });
}

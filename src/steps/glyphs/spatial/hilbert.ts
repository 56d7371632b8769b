/** A Hilbert curve through a square of cells. */
export interface Curve {
  /** By `row * side + column`: how far along the curve a cell comes. */
  positions: Uint16Array;
  /** By that position: the orientation that the curve inside the cell needs to join its neighbours. */
  orientations: Uint8Array;
}

/** An orientation has two bits: swap x and y, and then mirror both. */
const SWAP = 1;
const MIRROR = 2;
/** The quadrants in the order in which orientation 0 visits them, and the orientation of each. */
const QUADRANTS = [
  [0, 0, SWAP],
  [0, 1, 0],
  [1, 1, 0],
  [1, 0, SWAP | MIRROR],
];

const curves = new Array<Curve | undefined>(36);

/** Through 2^bits cells a side, for up to 8 bits. It must match index/keys.wgsl. */
export function hilbertCurve(bits: number, orientation: number): Curve {
  return (
    curves[4 * bits + orientation] ?? (curves[4 * bits + orientation] = joinQuadrants(bits, orientation))
  );
}

function joinQuadrants(bits: number, orientation: number): Curve {
  const positions = new Uint16Array(4 ** bits);
  const orientations = new Uint8Array(4 ** bits).fill(orientation);
  if (bits === 0) return { positions, orientations };
  const half = 1 << (bits - 1);
  const mirror = orientation & MIRROR ? 1 : 0;
  for (const [quadrant, [x, y, turn]] of QUADRANTS.entries()) {
    const inner = hilbertCurve(bits - 1, orientation ^ turn);
    const left = half * ((orientation & SWAP ? y : x) ^ mirror);
    const bottom = half * ((orientation & SWAP ? x : y) ^ mirror);
    const first = quadrant * half * half;
    orientations.set(inner.orientations, first);
    for (let row = 0; row < half; row++) {
      for (let column = 0; column < half; column++)
        positions[((bottom + row) << bits) + left + column] = first + inner.positions[row * half + column];
    }
  }
  return { positions, orientations };
}

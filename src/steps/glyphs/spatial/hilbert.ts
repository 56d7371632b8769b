import { remember } from '../../../core/util.js';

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

const curves = new Map<number, Curve>();

/** Through 2^bits cells a side. */
export function hilbertCurve(bits: number, orientation: number): Curve {
  return remember(curves, 4 * bits + orientation, () => {
    const curve = { positions: new Uint16Array(4 ** bits), orientations: new Uint8Array(4 ** bits) };
    for (let position = 0; position < 4 ** bits; position++) {
      let column = 0;
      let row = 0;
      let inner = orientation;
      for (let level = bits - 1; level >= 0; level--) {
        const [x, y, next] = QUADRANTS[(position >> (2 * level)) & 3];
        const mirror = Number((inner & MIRROR) > 0);
        column = 2 * column + ((inner & SWAP ? y : x) ^ mirror);
        row = 2 * row + ((inner & SWAP ? x : y) ^ mirror);
        inner ^= next;
      }
      curve.positions[(row << bits) + column] = position;
      curve.orientations[position] = inner;
    }
    return curve;
  });
}

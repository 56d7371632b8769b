import { remember } from '../../../core/util.js';

/** A Hilbert curve through a square of cells. */
export interface Curve {
  /** By `row * side + column`: how far along the curve a cell comes. */
  places: Uint16Array;
  /** By that place: how the curve inside the cell must be turned to join its neighbours. */
  turns: Uint8Array;
}

/** A turn has two bits: swap x and y, and then mirror both. */
const SWAP = 1;
const MIRROR = 2;
/** The quadrants in the order in which an unturned curve visits them, and the turn of each. */
const QUADRANTS = [
  [0, 0, SWAP],
  [0, 1, 0],
  [1, 1, 0],
  [1, 0, SWAP | MIRROR],
];

const curves = new Map<number, Curve>();

/** Through 2^bits cells a side. */
export function hilbertCurve(bits: number, turn: number): Curve {
  return remember(curves, 4 * bits + turn, () => {
    const curve = { places: new Uint16Array(4 ** bits), turns: new Uint8Array(4 ** bits) };
    for (let place = 0; place < 4 ** bits; place++) {
      let [column, row, inner] = [0, 0, turn];
      for (let level = bits - 1; level >= 0; level--) {
        const [x, y, next] = QUADRANTS[(place >> (2 * level)) & 3];
        const mirror = Number((inner & MIRROR) > 0);
        column = 2 * column + ((inner & SWAP ? y : x) ^ mirror);
        row = 2 * row + ((inner & SWAP ? x : y) ^ mirror);
        inner ^= next;
      }
      curve.places[(row << bits) + column] = place;
      curve.turns[place] = inner;
    }
    return curve;
  });
}

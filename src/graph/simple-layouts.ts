// Layouts that take no notice of the edges. Like every layout, they fill the square from 0 to 1.
import { ComputedColumn } from '../data/computed.js';
import type { Floats } from '../data/numbers.js';
import type { Positions } from './network.js';

export const positionsOf = (x: Floats, y: Floats): Positions => ({
  x: new ComputedColumn(x),
  y: new ComputedColumn(y),
});

function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return (twice ^ (twice >>> 16)) >>> 0;
}

/** From 0 up to 1. It is a hash, so that a node keeps its place when others are added after it. */
export const randomFor = (seed: number, node: number, axis: number): number =>
  scramble(scramble(2 * node + axis + 1) + scramble(~seed)) / 2 ** 32;

export function randomPositions(length: number, seed: number): Positions {
  const [x, y] = [0, 1].map((axis) => new Float64Array(length).map((_, node) => randomFor(seed, node, axis)));
  return positionsOf(x, y);
}

/** Anticlockwise from the right, in the order of their rows. */
export function circularPositions(length: number): Positions {
  const [x, y] = [Math.cos, Math.sin].map((wave) =>
    new Float64Array(length).map((_, node) => 0.5 + 0.5 * wave((2 * Math.PI * node) / length)),
  );
  return positionsOf(x, y);
}

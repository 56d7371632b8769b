// Layouts that take no notice of the edges. Like every layout, they fill the square from 0 to 1.
import { PlainColumn } from '../../core/table/computed.js';
import type { Floats } from '../../core/table/numbers.js';
import { scramble } from '../../core/util.js';
import type { Positions } from './network.js';

export const positionsOf = (x: Floats, y: Floats): Positions => ({
  x: new PlainColumn(x),
  y: new PlainColumn(y),
});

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

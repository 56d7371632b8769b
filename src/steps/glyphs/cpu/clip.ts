// Clips a segment to the view in data space.
import type { Axis } from './screen.js';

/** Halved where a difference would overflow. */
function fractionAt(bound: number, a: number, b: number): number {
  return Number.isFinite(b - a) ? (bound - a) / (b - a) : (bound / 2 - a / 2) / (b / 2 - a / 2);
}

function between(a: number, b: number, fraction: number): number {
  return Number.isFinite(b - a) ? a + fraction * (b - a) : 2 * (a / 2 + fraction * (b / 2 - a / 2));
}

/** One end of a segment's visible part: how far along it lies, and which axis cut it there, at what bound. */
class ClipEnd {
  fraction = 0.5;
  axis: Axis | undefined = undefined;
  bound = NaN;

  /** Given the coordinate at both ends of the segment, and at the `own` one of those. */
  coordinate(axis: Axis, a: number, b: number, own: number): number {
    if (this.axis === undefined) return own;
    // On the side that cut it, the coordinate is known exactly, however far the ends are.
    return this.axis === axis ? this.bound : between(a, b, this.fraction);
  }
}

/** One is used for segment after segment, so that clipping allocates nothing. */
export class Clip {
  readonly start = new ClipEnd();
  readonly end = new ClipEnd();

  reset(): void {
    this.start.fraction = 0;
    this.end.fraction = 1;
    this.start.axis = this.end.axis = undefined;
  }

  /** Cuts at both ends of an axis. Returns whether anything is left. */
  cut(axis: Axis, a: number, b: number): boolean {
    const { low, high } = axis;
    if ((a < low && b < low) || (a > high && b > high)) return false;
    if (a < low || b < low) this.#cutAt(axis, low, a < low, fractionAt(low, a, b));
    if (a > high || b > high) this.#cutAt(axis, high, a > high, fractionAt(high, a, b));
    return this.start.fraction <= this.end.fraction;
  }

  #cutAt(axis: Axis, bound: number, enters: boolean, fraction: number): void {
    const end = enters ? this.start : this.end;
    if (enters ? fraction < end.fraction : fraction > end.fraction) return;
    end.fraction = fraction;
    end.axis = axis;
    end.bound = bound;
  }
}

// What edge bundling has in common on the GPU and the CPU.

/** Paths as the passes have them: four floats a vertex, as in bundle/vertex.wgsl, and no gaps. */
export interface Strands {
  vertices: Float32Array;
  starts: Uint32Array;
}

/** Moves the vertices `distance` cells up their own density, blurred by `sigma` cells. */
export interface Climb {
  accuracy: number;
  sigma: number;
  distance: number;
}

/** A climb, or the smoothing at the end. */
export type Refinement = Climb | { tension: number };

/** Vertices crowd together as they climb, so after this many steps they are spread out again. */
export const STEPS_AT_ONCE = 10;
export const SMOOTHING_PASSES = 10;
/** A slope changes little within a part of the blur's width, so a step may be that long. */
const STEPS_A_SIGMA = 3;

export const gridSide = (accuracy: number): number => 4 * Math.ceil((accuracy + 1) / 4);

export const climbSteps = ({ sigma, distance }: Climb): number =>
  Math.ceil(distance / Math.max(1, sigma / STEPS_A_SIGMA));

/** The widest whole box within a variance, and the weight of the next two cells that makes up the rest. */
export function boxOfVariance(variance: number): { radius: number; rim: number } {
  const radius = Math.floor((Math.sqrt(12 * variance + 1) - 1) / 2);
  const lacking = (2 * radius + 1) * (variance - (radius * (radius + 1)) / 3);
  return { radius, rim: lacking / (2 * ((radius + 1) ** 2 - variance)) };
}

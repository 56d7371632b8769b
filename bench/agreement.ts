import type { Workload } from './workloads.js';

/** How many values differ by more than rounding explains: 3 levels in an image, else one part in a million. */
export function countDifferences(
  { steps }: Workload,
  ours: ArrayLike<number>,
  theirs: ArrayLike<number>,
): number {
  const isImage = steps.length > 1;
  let differences = Math.abs(ours.length - theirs.length);
  for (let i = 0; i < ours.length; i++) {
    // A transparent pixel has no colour.
    if (isImage && i % 4 < 3 && theirs[i | 3] === 0) continue;
    const allowed = isImage ? 3 : Number.isInteger(theirs[i]) ? 0 : 1e-6 * Math.abs(theirs[i]);
    if (!Object.is(ours[i], theirs[i]) && !(Math.abs(ours[i] - theirs[i]) <= allowed)) differences++;
  }
  return differences;
}

// The last step of a sum, mean, variance or standard deviation, as in src/steps/reductions/moments.ts.
// The including file defines the type `Weight`, and `divideByWeight`.

#include "lib/float64-root.wgsl"

// `total` is the sum of the values or, with SQUARES, of their squared deviations from their mean.
fn finishMoments(total: Real, weight: Weight) -> Real {
  var result = total;
  if (DIVIDES) {
    result = divideByWeight(result, weight);
  }
  if (SQUARES) {
    // Rounding can leave the deviations of equal values just below 0.
    result.negative = false;
  }
  if (ROOT) {
    result = sqrtReal(result);
  }
  return result;
}

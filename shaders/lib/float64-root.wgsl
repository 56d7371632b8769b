#include "lib/float64.wgsl"

// Newton's method on the reciprocal root, which needs no division. Each round doubles the f32 estimate's digits.
fn sqrtReal(a: Real) -> Real {
  if (a.digits.y == 0u) {
    return ZERO;
  }
  let half = magnitudeOf(a) >> 1u;
  var root = realOfFloat(inverseSqrt(leadingOf(a) * f32(1 + (magnitudeOf(a) & 1))));
  root.exponent -= half;
  for (var round = 0; round < 2; round++) {
    root = multiplyReal(root, subtractReal(realOfCount(3u), multiplyReal(a, multiplyReal(root, root))));
    root.exponent -= 1;
  }
  return multiplyReal(a, root);
}

#include "image/cells.wgsl"

// A float64.
var<uniform> center: vec2u;

// The cell's value less the centre, as a float64.
fn offsetOf(cell: vec2u) -> vec2u {
  return addFloat64(float64OfCell(cell), center ^ vec2u(0u, SIGN));
}

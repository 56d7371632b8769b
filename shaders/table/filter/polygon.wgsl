// Rows inside a polygon, by the slabs of src/steps/table/filter/slabs.ts. A first round only compares each row with
// the bounds of its slab's edges. The few rows within such bounds are settled afterwards, in float64.

#include "lib/float64.wgsl"
#include "table/filter/search.wgsl"
#include "table/filter/words.wgsl"

var<uniform> slabCount: u32;
// The mask of the rows within the polygon's bounding box.
var<storage> candidates: array<u32>;
// Where each slab's crossings start, where the last's end, and then each crossing's edge.
var<storage> crossings: array<u32>;
// For each crossing, the order keys of the lowest and highest x that may lie on either side of its edge.
var<storage> bounds: array<vec4u>;
// The lower and then the upper end of each edge, as float64.
var<storage> edges: array<vec4u>;

fn crossingsAt(y: vec2u) -> Items {
  let slab = findKey(orderKey(y, Y_WIDE), slabCount);
  return Items(crossings[slab], crossings[slab + 1u]);
}

fn isLeftOf(point: vec4u, edge: u32) -> bool {
  let start = edges[2u * edge];
  let end = edges[2u * edge + 1u];
  let left = roundReal(multiplyReal(difference(point.xy, start.xy), difference(end.zw, start.zw)));
  let right = roundReal(multiplyReal(difference(end.xy, start.xy), difference(point.zw, start.zw)));
  return subtractReal(left, right).negative;
}

fn testRows(first: u32) -> u32 {
  var inside = 0u;
  var unsure = 0u;
  for (var waiting = candidates[(rowRange.start + first) / 32u]; waiting != 0u;) {
    let offset = takeBit(&waiting);
    let key = orderKey(xAt(first + offset), X_WIDE);
    let own = crossingsAt(yAt(first + offset));
    for (var crossing = own.first; crossing < own.end; crossing++) {
      let unsureRange = bounds[crossing];
      let isLeft = less64(key, unsureRange.xy);
      inside ^= u32(isLeft) << offset;
      unsure |= u32(!isLeft & !less64(unsureRange.zw, key)) << offset;
    }
  }

  inside &= ~unsure;
  while (unsure != 0u) {
    let offset = takeBit(&unsure);
    let vertex = vertexAt(first + offset);
    let point = vec4u(widen(vertex.xy, X_WIDE), widen(vertex.zw, Y_WIDE));
    let own = crossingsAt(vertex.zw);
    for (var crossing = own.first; crossing < own.end; crossing++) {
      inside ^= u32(isLeftOf(point, crossings[slabCount + 1u + crossing])) << offset;
    }
  }
  return inside;
}

// The weights of a small triangle's corners at pixel centres, in float32.

#include "lib/subpixels.wgsl"

struct Weights {
  // At the first centre of its box, and their change by column and by row.
  terms: mat3x3f,
  // A weight this near to 0 may have either sign.
  error: f32,
  // A sliver's weights would be mostly rounding error.
  isSliver: bool,
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

fn withFirstCorner(others: vec2f, total: f32) -> vec3f {
  return vec3f(total - others.x - others.y, others);
}

// From the low words of positions, of which only the differences matter.
fn weightsOf(a: vec2u, b: vec2u, c: vec2u, firstCentre: vec2u) -> Weights {
  let toFirst = vec2f(vec2i(firstCentre - a));
  let toB = vec2f(vec2i(b - a));
  let toC = vec2f(vec2i(c - a));
  let area = cross2(toB, toC);
  let reach = max(abs(toB), abs(toC));
  let box = 4.0 * reach.x * reach.y;
  let isSliver = abs(area) * 1024.0 <= box;
  let perArea = 1.0 / select(area, 1.0, isSliver);
  let terms = mat3x3f(
    withFirstCorner(vec2f(cross2(toFirst, toC), cross2(toB, toFirst)) * perArea, 1.0),
    withFirstCorner(vec2f(toC.y, -toB.y) * (f32(PIXEL) * perArea), 0.0),
    withFirstCorner(vec2f(-toC.x, toB.x) * (f32(PIXEL) * perArea), 0.0),
  );
  return Weights(terms, box * abs(perArea) * 0x1p-20f, isSliver);
}

// Those of the second and third corners.
fn weightsAt(terms: mat3x3f, column: f32, row: f32) -> vec2f {
  return terms[0].yz + terms[1].yz * column + terms[2].yz * row;
}

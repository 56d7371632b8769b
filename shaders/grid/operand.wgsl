// Reads a grid, one of its layers or a constant as float64. An empty count is read as -0, and any real zero as +0.
// An image's pixel stays as it is, in the low word.

#include "lib/float64.wgsl"

const COUNTS = 0u;
const ROWS = 1u;
const FLOATS = 2u;
const COLORS = 3u;
const CONSTANT = 4u;

struct Operand {
  fixed: vec2u,
  format: u32,
  stride: u32,
  offset: u32,
  count: u32,
}

var<uniform> operand: Operand;
var<storage> words: array<u32>;

fn operandAt(cell: u32) -> vec2u {
  let index = cell * operand.stride + operand.offset;
  if (operand.format == FLOATS) {
    return withoutNegativeZero(vec2u(words[2u * index], words[2u * index + 1u]), true);
  }
  if (operand.format == CONSTANT) {
    return operand.fixed;
  }
  let word = words[index];
  if (operand.format == COLORS) {
    return vec2u(word, 0u);
  }
  let isCount = operand.format == COUNTS;
  return select(float64OfCount(word), select(NAN, vec2u(0u, SIGN), isCount), word == select(~0u, 0u, isCount));
}

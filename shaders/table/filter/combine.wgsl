// Joins two masks, or inverts one.

#include "lib/threads.wgsl"

const AND = 0u;
const OR = 1u;

struct Joint {
  how: u32,
  rows: u32,
}

var<uniform> joint: Joint;
var<storage> a: array<u32>;
var<storage> b: array<u32>;
var<storage, read_write> mask: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let last = joint.rows / 32u;
  let items = itemsOf(thread, max((joint.rows + 31u) / 32u, 1u));
  for (var word = items.first; word < items.end; word += LANES) {
    let inverted = ~a[word] & select(~0u, (1u << (joint.rows & 31u)) - 1u, word == last);
    mask[word] = select(select(inverted, a[word] | b[word], joint.how == OR), a[word] & b[word], joint.how == AND);
  }
}

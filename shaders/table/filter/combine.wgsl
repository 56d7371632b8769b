// Joins two masks, or inverts one.

#include "lib/threads.wgsl"

const AND = 0u;
const OR = 1u;

struct Combination {
  how: u32,
  rows: u32,
}

var<uniform> combination: Combination;
var<storage> a: array<u32>;
var<storage> b: array<u32>;
var<storage, read_write> mask: array<u32>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let last = combination.rows / 32u;
  let items = itemsOf(thread, max((combination.rows + 31u) / 32u, 1u));
  for (var word = items.first; word < items.end; word += LANES) {
    let inverted = ~a[word] & select(~0u, (1u << (combination.rows & 31u)) - 1u, word == last);
    mask[word] = select(select(inverted, a[word] | b[word], combination.how == OR), a[word] & b[word], combination.how == AND);
  }
}

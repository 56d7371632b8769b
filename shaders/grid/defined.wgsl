// What a user's `cell` function runs in. It shares their namespace, so all that is not for them starts with "pf".

#include "lib/threads.wgsl"

// What `cell` returns to leave its cell empty.
const EMPTY = -0x1.fffffep127f;

struct Grid {
  width: i32,
  height: i32,
  depth: i32,
}

var<uniform> grid: Grid;
// The first cell of this dispatch, and how many it has.
var<uniform> pfDispatchBatch: vec2u;
var<storage> pfValues: array<vec2u>;
var<storage, read_write> pfResults: array<vec2u>;

var<private> layer: i32;

fn pfBitsAt(at: vec2i) -> vec2u {
  if (any(vec2u(at) >= vec2u(vec2i(grid.width, grid.height)))) {
    return vec2u(0u, 0x80000000u);
  }
  return pfValues[(at.y * grid.width + at.x) * grid.depth + layer];
}

fn pfIsMissing(bits: vec2u) -> bool {
  return ((bits.y & 0x7fffffffu) | u32(bits.x != 0u)) > 0x7ff00000u;
}

fn isFilled(at: vec2i) -> bool {
  let bits = pfBitsAt(at);
  return !pfIsMissing(bits) & any(bits != vec2u(0u, 0x80000000u));
}

// The nearest finite float32, or 0 for an empty cell.
fn valueAt(at: vec2i) -> f32 {
  let bits = pfBitsAt(at);
  let field = i32((bits.y >> 20u) & 0x7ffu) - 896;
  let digits = (((bits.y & 0xfffffu) << 4u) | (bits.x >> 28u)) + 1u;
  let magnitude = min((u32(clamp(field, 0, 255)) << 23u) + (digits >> 1u), 0x7f7ffffeu);
  return select(bitcast<f32>((bits.y & 0x80000000u) | magnitude), 0.0, (field <= 0) | pfIsMissing(bits));
}

fn pfWiden(value: f32) -> vec2u {
  let bits = bitcast<u32>(value);
  let magnitude = bits & 0x7fffffffu;
  if ((bits == 0xff7fffffu) | (magnitude > 0x7f800000u)) {
    return vec2u(0u, 0x7ff80000u);
  }
  let rebias = select(896u, 1792u, magnitude == 0x7f800000u) << 20u;
  return select(vec2u(bits << 29u, (bits & 0x80000000u) | ((magnitude >> 3u) + rebias)), vec2u(), magnitude < 0x800000u);
}

@compute @workgroup_size(LANES)
fn pfMain(thread: Thread) {
  let items = itemsOf(thread, pfDispatchBatch.y);
  for (var i = items.first; i < items.end; i += LANES) {
    let index = i32(pfDispatchBatch.x + i);
    let at = vec2i(index / grid.depth % grid.width, index / grid.depth / grid.width);
    layer = index % grid.depth;
    var result = EMPTY;
    if (VISITS_EMPTY || isFilled(at)) {
      result = cell(valueAt(at), at);
    }
    pfResults[index] = pfWiden(result);
  }
}

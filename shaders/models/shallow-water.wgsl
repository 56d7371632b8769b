// The Gill–Matsuno equations by centred differences, four nodes of a row at a time.
//
// Only inner nodes are stored. Those of the border follow from them: columns are periodic, and a border row is its
// neighbour, for v times `edge`. `state` holds slots of three planes: u, v and p.

#include "lib/threads.wgsl"

struct Model {
  // Of u, v and p.
  damping: vec3f,
  edge: f32,
  // 1 / 2dx and 1 / 2dy.
  perSpacing: vec2f,
  // The y of the first inner row, and dy.
  latitude: vec2f,
  columns: u32,
  rows: u32,
  quads: u32,
  // An item is one quad of this many rows, down which a thread keeps what it has read.
  stripRows: u32,
}

struct Fields {
  u: vec4f,
  v: vec4f,
  p: vec4f,
}

// A thread's way up its strip. Indexes count quads from the start of a plane.
struct Walk {
  slot: u32,
  row: u32,
  end: u32,
  quad: u32,
  here: Fields,
  // v and p in the row below.
  southV: vec4f,
  southP: vec4f,
}

var<uniform> model: Model;
var<storage> heating: array<vec4f>;
var<storage, read_write> state: array<vec4f>;

fn stripCount() -> u32 {
  return model.quads * ((model.rows + model.stripRows - 1u) / model.stripRows);
}

fn fieldsAt(slot: u32, index: u32) -> Fields {
  let plane = model.quads * model.rows;
  let first = 3u * slot * plane + index;
  return Fields(state[first], state[first + plane], state[first + 2u * plane]);
}

fn startWalk(slot: u32, strip: u32) -> Walk {
  let quad = strip % model.quads;
  let row = strip / model.quads * model.stripRows;
  let south = fieldsAt(slot, (max(row, 1u) - 1u) * model.quads + quad);
  let here = fieldsAt(slot, row * model.quads + quad);
  return Walk(slot, row, min(row + model.stripRows, model.rows), quad, here, south.v * select(1.0, model.edge, row == 0u), south.p);
}

// East minus west, for a quad of the row that starts at `start`.
fn eastward(start: u32, quad: u32, here: vec4f) -> vec4f {
  let last = model.columns - 1u;
  let westQuad = state[start + select(quad - 1u, last >> 2u, quad == 0u)];
  let west = select(westQuad.w, dot(westQuad, vec4f(vec4u(0u, 1u, 2u, 3u) == vec4u(last & 3u))), quad == 0u);
  let east = state[start + select(quad + 1u, 0u, quad == last >> 2u)].x;
  return select(vec4f(here.yzw, east), vec4f(east), 4u * quad + vec4u(0u, 1u, 2u, 3u) == vec4u(last)) - vec4f(west, here.xyz);
}

// The rates of change at the walk's quad. The walk then moves a row up.
fn tendency(walk: ptr<function, Walk>) -> Fields {
  let now = *walk;
  let here = now.here;
  let isTop = now.row + 1u == model.rows;
  let north = fieldsAt(now.slot, select(now.row + 1u, now.row, isTop) * model.quads + now.quad);
  let plane = model.quads * model.rows;
  let start = 3u * now.slot * plane + now.row * model.quads;
  let coriolis = (model.latitude.x + f32(now.row) * model.latitude.y) / 2.0;
  let dudx = eastward(start, now.quad, here.u) * model.perSpacing.x;
  let dpdx = eastward(start + 2u * plane, now.quad, here.p) * model.perSpacing.x;
  let dvdy = (north.v * select(1.0, model.edge, isTop) - now.southV) * model.perSpacing.y;
  let dpdy = (north.p - now.southP) * model.perSpacing.y;
  // The spare places at the end of a row stay zero.
  let exists = vec4f(4u * now.quad + vec4u(0u, 1u, 2u, 3u) < vec4u(model.columns));
  *walk = Walk(now.slot, now.row + 1u, now.end, now.quad, north, here.v, here.p);
  return Fields(
    exists * (-model.damping.x * here.u + coriolis * here.v - dpdx),
    exists * (-model.damping.y * here.v - coriolis * here.u - dpdy),
    exists * (-model.damping.z * here.p - dudx - dvdy + heating[now.row * model.quads + now.quad]),
  );
}

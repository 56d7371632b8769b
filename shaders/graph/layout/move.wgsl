// Moves each node along its force. A node that swings more moves less, as in ForceAtlas2.
#include "lib/dispatch-batch.wgsl"

// As in state.wgsl.
struct SharedPace {
  speed: f32,
  reach: atomic<u32>,
}

var<storage, read> forces: array<vec4f>;
var<storage, read_write> bodies: array<vec4f>;
var<storage, read_write> pace: SharedPace;

// Without gravity, parts that are not joined drift apart for ever. Squares of distances must stay finite.
const MAX_REACH = 1e12;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let node = itemOf(thread);
  if (node == NO_ITEM) { return; }
  let force = forces[node];
  let speed = pace.speed / (1.0 + sqrt(pace.speed * force.z));
  let place = clamp(bodies[node].xy + speed * force.xy, vec2f(-MAX_REACH), vec2f(MAX_REACH));
  bodies[node] = vec4f(place, force.xy);
  let reach = bitcast<u32>(max(abs(place.x), abs(place.y)));
  if (reach > atomicLoad(&pace.reach)) { atomicMax(&pace.reach, reach); }
}

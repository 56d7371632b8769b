// Adds the pull of a node's edges and of gravity to its repulsion. Beside the force go its swinging, which is how
// much it differs from the last one, and its traction, which is how much they agree.
#include "lib/dispatch-batch.wgsl"

struct Laws {
  scaling: f32,
  gravity: f32,
  strongGravity: u32,
}

struct Spring {
  other: u32,
  stiffness: f32,
}

var<uniform> laws: Laws;
var<storage, read> bodies: array<vec4f>;
var<storage, read> masses: array<f32>;
var<storage, read> starts: array<u32>;
var<storage, read> springs: array<Spring>;
var<storage, read_write> forces: array<vec4f>;

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let node = itemOf(thread);
  if (node == NO_ITEM) { return; }
  let body = bodies[node];
  let mass = masses[node];
  let inwards = -body.xy / select(max(length(body.xy), 1e-6), 1.0, laws.strongGravity != 0u);
  var force = mass * (laws.scaling * forces[node].xy + laws.gravity * inwards);
  let end = starts[node + 1u];
  for (var i = starts[node]; i < end; i++) {
    let spring = springs[i];
    var pull = bodies[spring.other].xy - body.xy;
    if (LIN_LOG) {
      let span = max(length(pull), 1e-3);
      pull *= log(1.0 + span) / span;
    }
    force += spring.stiffness * pull;
  }
  forces[node] = vec4f(force, mass * distance(force, body.zw), mass * length(force + body.zw) / 2.0);
}

// A body is a vec4f: a node's place, and the force that last moved it.

struct Pace {
  speed: f32,
  // The bits of the greatest coordinate, in either direction.
  reach: u32,
}

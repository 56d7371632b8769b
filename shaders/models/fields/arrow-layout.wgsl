// Sizes are in pixels.
struct Arrow {
  middle: vec2f,
  // A unit vector.
  along: vec2f,
  color: vec4f,
  length: f32,
  headLength: f32,
}

// A path's vertex is a vec4f: its place in cells of the grid, its edge's weight, and 1 if it may move or else 0.

// The cells along each side of the grid.
var<uniform> side: u32;

fn cellOf(place: vec2f) -> u32 {
  let cell = vec2u(place + 0.5);
  return cell.y * side + cell.x;
}

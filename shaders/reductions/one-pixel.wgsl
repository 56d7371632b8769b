// Counts one pixel's samples by category. A sample's value is its category's number.

var<uniform> wantedPixel: u32;
var<storage, read_write> state: array<atomic<u32>>;

fn fold(cell: u32, sample: Sample) {
  if (cell == wantedPixel) {
    atomicAdd(&state[u32(bitcast<f32>(sample.value.x))], 1u);
  }
}

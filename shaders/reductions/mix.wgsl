// Adds up the colours of the samples' categories, laid out as in reductions/states/mix.ts. A sample's value is its
// category's number.

const MIX_DEPTH = 6u;

// The pixels, and then a colour for each category: the glyphs leave no binding for those.
var<storage, read_write> state: array<atomic<u32>>;

// Returns 1 if the word has wrapped around.
fn addToSum(word: u32, channel: u32) -> u32 {
  var before = 0u;
  if (channel > 0u) {
    before = atomicAdd(&state[word], channel);
  }
  return u32(before > ~channel);
}

fn fold(cell: u32, sample: Sample) {
  let color = atomicLoad(&state[chunk.cells * MIX_DEPTH + u32(bitcast<f32>(sample.value.x))]);
  let first = cell * MIX_DEPTH;
  atomicAdd(&state[first], 1u);
  var carries = addToSum(first + 1u, color & 255u);
  carries |= addToSum(first + 2u, (color >> 8u) & 255u) << 8u;
  carries |= addToSum(first + 3u, (color >> 16u) & 255u) << 16u;
  carries |= addToSum(first + 4u, color >> 24u) << 24u;
  if (carries != 0u) {
    atomicAdd(&state[first + 5u], carries);
  }
}

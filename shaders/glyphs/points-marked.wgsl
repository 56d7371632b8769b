// Plots only the points whose bits are set in the mask, which here goes by their places rather than by their rows.

#include "glyphs/point.wgsl"

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = stretchOf(thread);
  let firstWord = (chunk.start + items.first) / 32u;
  var words = 0u;
  for (var word = 0u; items.first + 32u * word < items.end; word++) {
    words |= u32(maskWord(firstWord + word) != 0u) << word;
  }
  // One loop over all the words' bits, so that no thread waits for its neighbours at the end of each word.
  var word = 0u;
  var bits = 0u;
  while ((words | bits) != 0u) {
    if (bits == 0u) {
      word = takeBit(&words);
      bits = maskWord(firstWord + word);
    }
    plot(items.first + 32u * word + takeBit(&bits));
  }
}

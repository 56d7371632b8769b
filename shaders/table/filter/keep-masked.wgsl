var<storage> mask: array<u32>;

fn maskWord(word: u32) -> u32 {
  return mask[word];
}

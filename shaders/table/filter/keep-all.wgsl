fn maskWord(word: u32) -> u32 {
  return ~0u;
}

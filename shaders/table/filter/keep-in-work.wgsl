// Glyphs that have a work buffer have no binding to spare, so the mask is copied to that buffer's end.

#include "glyphs/work.wgsl"

fn maskWord(word: u32) -> u32 {
  return atomicLoad(&work.words[chunk.maskStart + word]);
}

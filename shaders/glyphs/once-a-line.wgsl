// Lets each line reach a pixel once, through the segment that covers most of it. A batch of lines is drawn
// twice: the first pass keeps the highest bid for each pixel, in a grid of marks for each line. In the second,
// which is `claiming`, a segment emits only where its bid won.

#include "glyphs/screen.wgsl"
#include "glyphs/work.wgsl"

struct Batch {
  claiming: u32,
  // A bid has the coverage in its high bits, and in these low bits the segment's number, which breaks ties.
  segmentMask: u32,
  lines: u32,
  // The first vertex of each line.
  @align(16) starts: array<vec4u, 64>,
}

var<uniform> batch: Batch;

fn marksOfLine(vertex: u32) -> u32 {
  var low = 0u;
  var high = batch.lines;
  while (high - low > 1u) {
    let middle = (low + high) / 2u;
    let before = vertex < batch.starts[middle / 4u][middle % 4u];
    low = select(middle, low, before);
    high = select(high, middle, before);
  }
  return QUEUE + low * screen.size.x * screen.size.y;
}

// Claiming clears the mark, ready for the next batch.
fn wins(mark: u32, vertex: u32, coverage: f32) -> bool {
  let bid = (max(u32(coverage * 0x1p31f), batch.segmentMask + 1u) & ~batch.segmentMask) | (~vertex & batch.segmentMask);
  if (batch.claiming == 0u) {
    atomicMax(&work.words[mark], bid);
    return false;
  }
  if (atomicLoad(&work.words[mark]) != bid) {
    return false;
  }
  return atomicExchange(&work.words[mark], 0u) == bid;
}

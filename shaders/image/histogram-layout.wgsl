// eq_hist needs each pixel's rank, and a sort would cost more than the rest of the frame. So the range is cut
// into 65,536 bins. A bin that holds different values and more than 1/CROWDED of the pixels is cut again, by the
// highest bits in which they differ, up to DEPTH times. One far outlier therefore cannot flatten the picture.
//
// Bins come in nodes of 256. The first 256 nodes are the root, and each deeper level has room for CROWDED.

#include "image/read-levels.wgsl"

const NO_SLOT = ~0u;
// WHOLE counts have a bin each up to here.
const EXACT_BINS = 32768u;

struct Bin {
  count: atomic<u32>,
  // The pixels at or below this bin.
  rank: u32,
  child: u32,
  childShift: u32,
  // The bits that are set, and those that are clear, in any of the bin's levels.
  ones: array<atomic<u32>, 2>,
  zeros: array<atomic<u32>, 2>,
}

struct Tree {
  // 1 for each depth that needs its pass over the pixels. The host expects these first.
  needed: array<atomic<u32>, 8>,
  nodesAtDepth: array<atomic<u32>, 8>,
  distinct: atomic<u32>,
  lowestRank: atomic<u32>,
  // The pixels below each node.
  below: array<u32>,
}

// The bin that each pixel is in.
var<storage, read_write> slots: array<u32>;
var<storage, read_write> tree: Tree;
var<storage, read_write> bins: array<Bin>;

fn firstNodeAt(depth: u32) -> u32 {
  return select(256u + (depth - 1u) * CROWDED, 0u, depth == 0u);
}

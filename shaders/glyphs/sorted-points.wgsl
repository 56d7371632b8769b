// Points in the order of a spatial index, on linear axes. The first four points of each leaf of 64 give its bounding box.
//
// A leaf within two columns and two rows is split by comparing its points with the edges between those, which is exact.
// The points of each cell are then folded as one run. Any other leaf is plotted point by point.
//
// On SwiftShader a thread takes many LEAVES. Hardware has LEAF_THREADS threads share one, taking its quads in turn.

#include "glyphs/plot-quads.wgsl"
#include "reductions/point-set.wgsl"

const LEAF = 64u;
const PIECE_QUADS = LEAF / 4u / LEAF_THREADS;

// A small dispatch gives each thread this many times fewer leaves, so that it still has a workgroup for each core.
var<uniform> thinning: u32;

// Sets of a thread's leaves, a bit for each.
struct Leaves {
  // Those within two columns and two rows, and which of them have a second column or a second row.
  small: u32,
  wide: u32,
  tall: u32,
  // The others that may be in view.
  large: u32,
}

// The lowest column and row of each small leaf.
var<private> corners: array<vec2i, LEAVES>;

fn lowestOf(four: vec4i) -> i32 {
  return min(min(four.x, four.y), min(four.z, four.w));
}

fn spreadOf(four: vec4i, lowest: i32) -> i32 {
  let offsets = four - lowest;
  return offsets.x | offsets.y | offsets.z | offsets.w;
}

// Looking at all boxes first means that no thread idles through one kind of leaf while its neighbours work on another.
fn classifyLeaves(plotter: Plotter, items: Items) -> Leaves {
  var leaves = Leaves();
  var bit = 1u;
  for (var leaf = 0u; items.first + leaf * LEAF < items.end; leaf++) {
    let first = items.first + leaf * LEAF;
    let box = quadAt(plotter.x, plotter.y, first);
    let corner = vec2i(lowestOf(box.columns), lowestOf(box.rows));
    let columns = spreadOf(box.columns, corner.x);
    let rows = spreadOf(box.rows, corner.y);
    let isSmall = FOLDS_RUNS & (first + LEAF <= items.end) & all(box.sure) & ((columns | rows) <= 1);
    let isCounted = ONLY_COUNTS & isSmall & ((columns | rows) == 0);
    if (ONLY_COUNTS) {
      foldCount(pixelOf(plotter, corner), select(0u, 4u * PIECE_QUADS, isCounted));
    }
    let isUnsettled = isSmall & !isCounted;
    let isLarge = !isSmall & !box.beyond;
    corners[leaf] = corner;
    leaves.small |= select(0u, bit, isUnsettled);
    leaves.wide |= select(0u, bit, columns != 0);
    leaves.tall |= select(0u, bit, rows != 0);
    leaves.large |= select(0u, bit, isLarge);
    bit *= 2u;
  }
  return leaves;
}

fn pixelOf(plotter: Plotter, place: vec2i) -> u32 {
  return plotter.corner + u32(place.x) * plotter.steps.x + u32(place.y) * plotter.steps.y;
}

fn isAtOrAbove(edge: vec2u, words: array<vec4u, 2>, wide: bool) -> vec4<bool> {
  if (wide) {
    let below = vec4<bool>(
      less64(orderKey(words[0].xy, true), edge),
      less64(orderKey(words[0].zw, true), edge),
      less64(orderKey(words[1].xy, true), edge),
      less64(orderKey(words[1].zw, true), edge),
    );
    return !below;
  }
  // As integers, floats of the edge's sign sort the wrong way if that is negative. Those of the other sign stay on their side.
  let flip = select(~SIGN, 0u, edge.y >= SIGN);
  return vec4i(words[0] ^ vec4u(flip)) >= vec4i(i32(edge.y ^ SIGN));
}

// The points of a piece that lie beyond a bin, of y or else of x.
fn pointsBeyond(piece: Piece, bin: i32, isY: bool) -> PointSet {
  let firstEdge = select(axes.x.firstEdge, axes.y.firstEdge, isY);
  let edge = edges[firstEdge + u32(bin) + u32(piece.quads > 0u)];
  var beyond = PointSet();
  var bit = 1u;
  for (var quad = 0u; quad < piece.quads; quad++) {
    let i = piece.first + quad * piece.stride;
    if (isY) {
      beyond |= select(PointSet(), PointSet(bit), isAtOrAbove(edge, yWordsAt(i), Y_WIDE));
    } else {
      beyond |= select(PointSet(), PointSet(bit), isAtOrAbove(edge, xWordsAt(i), X_WIDE));
    }
    bit *= 2u;
  }
  return beyond;
}

fn foldSmallLeaf(plotter: Plotter, piece: Piece, corner: vec2i, isWide: bool, isTall: bool) {
  let right = pointsBeyond(Piece(piece.first, select(0u, piece.quads, isWide), piece.stride), corner.x, false);
  let up = pointsBeyond(Piece(piece.first, select(0u, piece.quads, isTall), piece.stride), corner.y, true);
  let layers = layerBitsOf(piece);
  var waiting = keptPointsOf(piece);
  while (!isEmpty(waiting)) {
    let one = firstOf(waiting);
    let isRight = !isEmpty(right & one);
    let isUp = !isEmpty(up & one);
    var run = waiting & select(~right, right, isRight) & select(~up, up, isUp);
    var cell = pixelOf(plotter, corner + vec2i(i32(isRight), i32(isUp)));
    if (HAS_LAYERS) {
      let layer = layerOfPoint(layers, one);
      run &= pointsInLayer(layers, layer);
      cell = cell * chunk.layers + layer;
    }
    waiting ^= run;
    if (cell - chunk.firstCell < chunk.cells) {
      foldRun(cell - chunk.firstCell, piece, run);
    }
  }
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let number = groupOf(thread) * LANES + thread.lane;
  let length = LEAVES * LEAF / thinning;
  let start = number / LEAF_THREADS * length;
  let items = itemsIn(start / BLOCK, start % BLOCK, length);
  let turn = number % LEAF_THREADS;
  let first = items.first + 4u * turn;
  let plotter = makePlotter();
  let leaves = classifyLeaves(plotter, items);

  if (FOLDS_RUNS) {
    // Leaves go by which coordinates they must read, if a thread has several to choose from.
    for (var kind = select(0u, 1u, ONLY_COUNTS & (LEAVES > 1u)); kind < select(1u, 4u, LEAVES > 1u); kind++) {
      var waiting = leaves.small;
      if (LEAVES > 1u) {
        waiting &= select(~leaves.wide, leaves.wide, (kind & 1u) != 0u) & select(~leaves.tall, leaves.tall, kind >= 2u);
      }
      while (waiting != 0u) {
        let bit = waiting & (0u - waiting);
        let leaf = takeBit(&waiting);
        let piece = Piece(first + LEAF * leaf, PIECE_QUADS, 4u * LEAF_THREADS);
        foldSmallLeaf(plotter, piece, corners[leaf], (leaves.wide & bit) != 0u, (leaves.tall & bit) != 0u);
      }
    }
  }
  for (var waiting = leaves.large; waiting != 0u;) {
    plotPiece(plotter, Piece(first + LEAF * takeBit(&waiting), PIECE_QUADS, 4u * LEAF_THREADS), items.end);
  }
  endRuns(thread);
}

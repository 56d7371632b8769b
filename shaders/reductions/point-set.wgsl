// The interface between indexed points and the reductions that fold runs: many points of one cell at a time, in
// registers. Such a reduction links one more file, which defines
//
//   FOLDS_RUNS, and ONLY_COUNTS if nothing of a point has to be read
//   fn foldRun(cell: u32, piece: Piece, run: PointSet)
//   fn foldCount(cell: u32, count: u32), for ONLY_COUNTS
//   fn endRuns(thread: Thread), which all threads of a workgroup reach together

#include "reductions/sample.wgsl"

// Some of the points of a piece. Bit q of component k stands for point k of quad q.
alias PointSet = vec4u;

fn isEmpty(points: PointSet) -> bool {
  return (points.x | points.y | points.z | points.w) == 0u;
}

fn sizeOf(points: PointSet) -> u32 {
  let counts = countOneBits(points.xy + points.zw * 0x10000u);
  return counts.x + counts.y;
}

// A set of just one of the points.
fn firstOf(points: PointSet) -> PointSet {
  let earlier = PointSet(0u, points.x, points.x | points.y, points.x | points.y | points.z);
  return select(PointSet(), points & (PointSet() - points), earlier == PointSet());
}

// Where the point of a set of one lies in the buffers.
fn placeOf(piece: Piece, one: PointSet) -> u32 {
  let quad = u32(topBit(one.x | one.y | one.z | one.w));
  return piece.first + quad * piece.stride + u32((one.y | one.w) != 0u) + 2u * u32((one.z | one.w) != 0u);
}

// Which points of the quad with this bit are in a set.
fn quadOf(points: PointSet, bit: u32) -> vec4<bool> {
  return (points & PointSet(bit)) != PointSet();
}

// The points that a filter keeps.
fn keptPointsOf(piece: Piece) -> PointSet {
  if (!HAS_MASK) {
    return PointSet((1u << piece.quads) - 1u);
  }
  var kept = PointSet();
  var bit = 1u;
  for (var quad = 0u; quad < piece.quads; quad++) {
    kept |= select(PointSet(), PointSet(bit), areKept(rowsAt(piece.first + quad * piece.stride)));
    bit *= 2u;
  }
  return kept;
}

// The layers of a piece's points, up to 16. Each half of a word is the set of the points with one bit of their layer set.
struct LayerBits {
  low: PointSet,
  high: PointSet,
}

// Bits 0 and 1 of some layers, at the bottom of the two halves of a word.
fn inHalves(layers: vec4u) -> vec4u {
  return (layers * 0x8001u) & vec4u(0x10001u);
}

fn layerBitsOf(piece: Piece) -> LayerBits {
  var bits = LayerBits();
  if (HAS_LAYERS) {
    let last = chunk.layers - 1u;
    for (var quad = piece.quads; quad > 0u; quad--) {
      let layers = layersAt(piece.first + (quad - 1u) * piece.stride, last);
      bits.low += bits.low + inHalves(layers);
      bits.high += bits.high + select(vec4u(), vec4u(1u), quadOf(layers, 4u)) + select(vec4u(), vec4u(0x10000u), quadOf(layers, 8u));
    }
  }
  return bits;
}

fn twoBitsOf(halves: PointSet, one: PointSet) -> u32 {
  return u32(!isEmpty(halves & one)) + 2u * u32(!isEmpty(halves & (one * 0x10000u)));
}

fn layerOfPoint(bits: LayerBits, one: PointSet) -> u32 {
  return twoBitsOf(bits.low, one) + 4u * twoBitsOf(bits.high, one);
}

fn pointsInLayer(bits: LayerBits, layer: u32) -> PointSet {
  let wanted = inHalves(vec4u(layer, layer >> 2u, 0u, 0u)) * 0xffffu;
  let differences = (bits.low ^ wanted.xxxx) | (bits.high ^ wanted.yyyy);
  return ~(differences | (differences >> vec4u(16u)));
}

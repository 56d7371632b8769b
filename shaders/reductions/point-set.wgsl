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

// The layers of a piece's points, up to 16. Byte k of a word is the set of eight quads' points whose layers have bit k.
struct LayerBits {
  early: vec4u,
  late: vec4u,
}

// A layer's four bits, one at the bottom of each byte.
fn inBytes(layers: vec4u) -> vec4u {
  return (layers * 0x204081u) & vec4u(0x1010101u);
}

fn layerBytesOf(piece: Piece, first: u32, end: u32) -> vec4u {
  let last = chunk.layers - 1u;
  var bytes = vec4u();
  for (var quad = end; quad > first; quad--) {
    bytes += bytes + inBytes(layersAt(piece.first + (quad - 1u) * piece.stride, last));
  }
  return bytes;
}

fn layerBitsOf(piece: Piece) -> LayerBits {
  if (!HAS_LAYERS) {
    return LayerBits();
  }
  return LayerBits(layerBytesOf(piece, 0u, min(piece.quads, 8u)), layerBytesOf(piece, 8u, piece.quads));
}

fn layerOfPoint(bits: LayerBits, one: PointSet) -> u32 {
  let bit = one.x | one.y | one.z | one.w;
  let isLate = bit > 0xffu;
  let words = select(vec4u(), select(bits.early, bits.late, isLate), one != PointSet());
  let own = (words.x | words.y | words.z | words.w) & (select(bit, bit >> 8u, isLate) * 0x1010101u);
  let found = select(vec4u(), vec4u(1u, 2u, 4u, 8u), (vec4u(own) & vec4u(0xffu, 0xff00u, 0xff0000u, 0xff000000u)) != vec4u());
  return found.x | found.y | found.z | found.w;
}

fn pointsInLayer(bits: LayerBits, layer: u32) -> PointSet {
  let wanted = inBytes(vec4u(layer)) * 0xffu;
  // The differences are gathered in the highest byte, since multiplying is quicker than shifting on SwiftShader.
  var early = bits.early ^ wanted;
  var late = bits.late ^ wanted;
  early |= early * 0x10000u;
  early |= early * 0x100u;
  late |= late * 0x10000u;
  late |= late * 0x100u;
  return ~((early >> vec4u(24u)) | ((late >> vec4u(16u)) & vec4u(0xff00u)));
}

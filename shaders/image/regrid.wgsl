// Resamples a grid. Along each axis the host says, for each pixel, which cells to reduce or where to sample.
// regrid-numbers.wgsl or regrid-colors.wgsl says what a cell is, and how cells are averaged and ordered.

#include "lib/threads.wgsl"

struct Footprint {
  first: u32,
  // 0 outside the grid.
  count: u32,
  // How much of the first and of the last cell lie under the pixel.
  weights: vec2f,
}

// The output's rows from `firstRow`, from `cells`, which starts at the grid's row `firstSourceRow`.
struct Band {
  width: u32,
  depth: u32,
  firstRow: u32,
  rows: u32,
  sourceWidth: u32,
  firstSourceRow: u32,
}

var<uniform> band: Band;
// Those of the columns, then those of the rows.
var<storage> footprints: array<Footprint>;
var<storage> cells: array<Cell>;

// A footprint that samples has a negative second weight. Its first is then the share of the next cell.
fn isSample(footprint: Footprint) -> bool {
  return footprint.weights.y < 0.0;
}

fn weightIn(footprint: Footprint, i: u32) -> f32 {
  let weight = select(select(1.0, footprint.weights.y, i + 1u == footprint.count), footprint.weights.x, i == 0u);
  return select(weight, 1.0, isSample(footprint));
}

fn cellAt(place: vec2u, layer: u32) -> vec2u {
  return decode(vec2u(cells[((place.y - band.firstSourceRow) * band.sourceWidth + place.x) * band.depth + layer]));
}

// Beside an empty cell there is nothing to blend with, so the nearest cell is taken.
fn sampleAt(place: vec2u, shares: vec2f, layer: u32) -> vec2u {
  let nearest = cellAt(place + vec2u(shares >= vec2f(0.5)), layer);
  if (!BLENDS) {
    return nearest;
  }
  var moments = Moments();
  var whole = true;
  for (var corner = 0u; corner < 4u; corner++) {
    let next = vec2u(corner & 1u, corner >> 1u);
    let weights = select(1.0 - shares, shares, next == vec2u(1u));
    if (weights.x * weights.y > 0.0) {
      let value = cellAt(place + next, layer);
      whole &= isPresent(value);
      include(&moments, value, weights.x * weights.y);
    }
  }
  return select(nearest, blendOf(moments), whole);
}

struct Item {
  value: vec2u,
  weight: f32,
}

fn itemAt(x: Footprint, y: Footprint, index: u32, layer: u32) -> Item {
  let offset = vec2u(index % x.count, index / x.count);
  let shares = select(vec2f(), vec2f(x.weights.x, y.weights.x), vec2<bool>(isSample(x), isSample(y)));
  return Item(sampleAt(vec2u(x.first, y.first) + offset, shares, layer), weightIn(x, offset.x) * weightIn(y, offset.y));
}

// Weighs each distinct value in turn, from the lowest up, until what is left cannot win.
fn modeOf(x: Footprint, y: Footprint, layer: u32) -> vec2u {
  var best = Item(EMPTY, 0.0);
  var done = vec2u();
  var left = 1.0;
  while (left > best.weight) {
    var lowest = Item(EMPTY, 0.0);
    var lowestKey = vec2u(~0u);
    left = 0.0;
    for (var i = 0u; i < x.count * y.count; i++) {
      let item = itemAt(x, y, i, layer);
      let key = keyOf(item.value);
      if (isPresent(item.value) & less64(done, key)) {
        left += item.weight;
        if (less64(key, lowestKey)) {
          lowest = item;
          lowestKey = key;
        } else if (all(key == lowestKey)) {
          lowest.weight += item.weight;
        }
      }
    }
    // The margin lets the lower value win a tie despite rounding.
    if (lowest.weight > best.weight * 1.000001) {
      best = lowest;
    }
    done = lowestKey;
  }
  return best.value;
}

fn reduce(x: Footprint, y: Footprint, layer: u32) -> vec2u {
  // A pixel that samples both ways has one item, and that is its value whatever the reduction.
  if (!REDUCES) {
    return itemAt(x, y, 0u, layer).value;
  }
  if (MODE) {
    return modeOf(x, y, layer);
  }
  var result = EMPTY;
  var moments = Moments();
  for (var i = 0u; i < x.count * y.count; i++) {
    let item = itemAt(x, y, i, layer);
    if (!isPresent(item.value)) {
      continue;
    }
    if (SUMS) {
      include(&moments, item.value, item.weight);
    }
    if (!isPresent(result) || (BY_ROW && HIGHEST)) {
      result = item.value;
    } else if (!SUMS && !BY_ROW) {
      result = extremeOf(result, item.value, !HIGHEST);
    }
  }
  if (SUMS && isPresent(result) && !(isSample(x) & isSample(y))) {
    return statisticOf(moments);
  }
  return result;
}

@compute @workgroup_size(LANES)
fn main(thread: Thread) {
  let items = itemsOf(thread, band.width * band.rows * band.depth);
  for (var i = items.first; i < items.end; i += LANES) {
    let pixel = i / band.depth;
    let x = footprints[pixel % band.width];
    let y = footprints[band.width + band.firstRow + pixel / band.width];
    var result = EMPTY;
    if (x.count > 0u && y.count > 0u) {
      result = reduce(x, y, i % band.depth);
    }
    store(band.firstRow * band.width * band.depth + i, result);
  }
}

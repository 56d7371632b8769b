// Reads a grid or an image of any FORMAT. A cell is a vec2u: a float64, or one word given twice.

#include "lib/float64.wgsl"

const COUNTS = 0u;
const ROWS = 1u;
const FLOATS = 2u;
const COLORS = 3u;

struct Shape {
  width: u32,
  height: u32,
  depth: u32,
}

var<uniform> shape: Shape;
var<storage> cells: array<Cell>;

fn cellAt(index: u32) -> vec2u {
  return vec2u(cells[index]);
}

fn emptyCell() -> vec2u {
  return select(vec2u(select(0u, ~0u, FORMAT == ROWS)), NAN, FORMAT == FLOATS);
}

fn isFilled(cell: vec2u) -> bool {
  if (FORMAT == FLOATS) {
    return !isMissing(cell, true);
  }
  return select(cell.x != emptyCell().x, cell.x >= 0x1000000u, FORMAT == COLORS);
}

fn float64OfCell(cell: vec2u) -> vec2u {
  if (FORMAT == FLOATS) {
    return cell;
  }
  return float64OfCount(cell.x);
}

// Counts stop at the highest u32 rather than wrap.
fn addCells(a: vec2u, b: vec2u) -> vec2u {
  if (FORMAT == FLOATS) {
    return addFloat64(a, b);
  }
  return vec2u(a.x + min(b.x, ~a.x));
}

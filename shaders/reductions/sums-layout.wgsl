// Sums are integers of several words, wide enough for the column at hand. They neither round nor depend on
// the order of rows, so they repeat bit for bit.
//
// A cell holds: its count, its notes, the sum in two's complement, and for a variance the sum of squares.

struct Sums {
  // The lowest bit of a sum is worth 2^unit.
  unit: i32,
  // A column whose values span too many bits gives each cell a unit of its own, this far below its largest value.
  window: i32,
  sumWords: u32,
  squareWords: u32,
}

var<uniform> sums: Sums;

const COUNT = 0u;
const NOTES = 1u;
const SUM = 2u;

// The notes: what the cell met besides samples that count, and the biased exponent of its largest value.
const SUPPLEMENTED = 0x10000u;
const PLUS_INFINITY = 0x20000u;
const MINUS_INFINITY = 0x40000u;
const EXPONENT_BIAS = 2048;

fn cellStart(cell: u32) -> u32 {
  return cell * (SUM + sums.sumWords + sums.squareWords);
}

fn unitFromNotes(notes: u32) -> i32 {
  return i32(notes & 0xffffu) - EXPONENT_BIAS - sums.window;
}

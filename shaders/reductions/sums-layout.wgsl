// Sums are integers of several words, wide enough for the column at hand. They neither round nor depend on
// the order of rows, so they repeat bit for bit.
//
// A cell holds: its count, its flags, the sum in two's complement, and with SQUARES the sum of squares.
//
// Most cells of a mesh get one value, which is then their result. So with KEEPS_FIRST, a cell's first value is stored
// after its flags, and is added to the sum only at the end, if others came.

#include "lib/float-bits.wgsl"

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
const FLAGS = 1u;
const FIRST = 2u;
const SUM = select(2u, 4u, KEEPS_FIRST);

// The low 16 bits of the flags word hold the biased exponent of the cell's largest value. The bits above say whether it
// met an infinity, or a supplement: a sample of an antialiased line that adds to the sum but not to the count.
const SUPPLEMENTED = 0x10000u;
const PLUS_INFINITY = 0x20000u;
const MINUS_INFINITY = 0x40000u;
const EXPONENT_BIAS = 2048;

fn cellStart(cell: u32) -> u32 {
  return cell * (SUM + sums.sumWords + sums.squareWords);
}

// A value's magnitude in units, as digits × 2^shift.
struct Term {
  digits: vec2u,
  shift: u32,
}

fn termOf(value: vec2u, unit: i32) -> Term {
  let parts = digitsOf(value, VALUE_WIDE);
  return Term(shiftDown64(parts.digits, u32(max(unit - parts.exponent, 0))), u32(max(parts.exponent - unit, 0)));
}

fn unitFromFlags(flags: u32) -> i32 {
  return i32(flags & 0xffffu) - EXPONENT_BIAS - sums.window;
}

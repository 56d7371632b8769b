// 64-bit integers as vec2u, low word first, which is also how a float64 lies in memory.

fn isZero64(a: vec2u) -> bool {
  return (a.x | a.y) == 0u;
}

fn less64(a: vec2u, b: vec2u) -> bool {
  return (a.y < b.y) | ((a.y == b.y) & (a.x < b.x));
}

fn min64(a: vec2u, b: vec2u) -> vec2u {
  return select(b, a, less64(a, b));
}

fn max64(a: vec2u, b: vec2u) -> vec2u {
  return select(a, b, less64(a, b));
}

fn add64(a: vec2u, b: vec2u) -> vec2u {
  let low = a.x + b.x;
  return vec2u(low, a.y + b.y + u32(low < a.x));
}

fn subtract64(a: vec2u, b: vec2u) -> vec2u {
  return vec2u(a.x - b.x, a.y - b.y - u32(a.x < b.x));
}

fn negate64(a: vec2u) -> vec2u {
  return subtract64(vec2u(), a);
}

// The bits that leave a word when it moves up by n, from 0 to 31. Two steps, because WGSL takes shifts modulo 32.
fn spillUp(word: u32, n: u32) -> u32 {
  return (word >> 1u) >> (31u - n);
}

// n is below 64.
fn shiftUp64(a: vec2u, n: u32) -> vec2u {
  let bits = n & 31u;
  let shifted = vec2u(a.x << bits, (a.y << bits) | spillUp(a.x, bits));
  return select(shifted, vec2u(0u, shifted.x), n >= 32u);
}

fn shiftDown64(a: vec2u, n: u32) -> vec2u {
  let bits = n & 31u;
  let shifted = vec2u((a.x >> bits) | ((a.y << 1u) << (31u - bits)), a.y >> bits);
  return select(select(shifted, vec2u(shifted.y, 0u), n >= 32u), vec2u(), n >= 64u);
}

// The place of the highest set bit, read from a float's exponent: firstLeadingBit is slow where it is emulated.
// Clearing the bit below it keeps the conversion from rounding up. 0 gives -127.
fn topBit(word: u32) -> i32 {
  return i32(bitcast<u32>(f32(word & ~(word >> 1u))) >> 23u) - 127;
}

fn leadingZeros(word: u32) -> u32 {
  return u32(31 - max(topBit(word), -1));
}

fn leadingZeros64(a: vec2u) -> u32 {
  return leadingZeros(select(a.y, a.x, a.y == 0u)) + select(0u, 32u, a.y == 0u);
}

fn halveSigned64(a: vec2u) -> vec2u {
  return vec2u((a.x >> 1u) | (a.y << 31u), u32(i32(a.y) >> 1u));
}

fn floatOfSigned64(a: vec2u) -> f32 {
  // The low word is taken as signed too, or a small negative number would cancel.
  return f32(i32(a.y + (a.x >> 31u))) * 0x1p32f + f32(i32(a.x));
}

fn signed64OfFloat(value: f32) -> vec2u {
  let high = floor(abs(value) * 0x1p-32f);
  let magnitude = vec2u(u32(abs(value) - high * 0x1p32f), u32(high));
  return select(magnitude, negate64(magnitude), value < 0.0);
}

// The quotient, and in z the remainder. The divisor is below 2^16, so 16 bits at a time will do.
fn divide64(a: vec2u, divisor: u32) -> vec3u {
  let upper = ((a.y % divisor) << 16u) | (a.x >> 16u);
  let lower = ((upper % divisor) << 16u) | (a.x & 0xffffu);
  return vec3u(((upper / divisor) << 16u) | (lower / divisor), a.y / divisor, lower % divisor);
}

fn multiply32(a: u32, b: u32) -> vec2u {
  let parts = vec2u(a & 0xffffu, a >> 16u).xxyy * vec2u(b & 0xffffu, b >> 16u).xyxy;
  let middle = parts.y + (parts.x >> 16u) + (parts.z & 0xffffu);
  return vec2u(a * b, parts.w + (parts.z >> 16u) + (middle >> 16u));
}

// The whole 128-bit product, lowest word first.
fn multiply64(a: vec2u, b: vec2u) -> vec4u {
  let low = multiply32(a.x, b.x);
  let cross = add64(multiply32(a.x, b.y), vec2u(low.y, 0u));
  let middle = add64(multiply32(a.y, b.x), vec2u(cross.x, 0u));
  let high = add64(add64(multiply32(a.y, b.y), vec2u(cross.y, 0u)), vec2u(middle.y, 0u));
  return vec4u(low.x, middle.x, high);
}

// Clears the lowest set bit, and returns its place.
fn takeBit(bits: ptr<function, u32>) -> u32 {
  let lowest = *bits & (0u - *bits);
  *bits ^= lowest;
  return u32(topBit(lowest));
}

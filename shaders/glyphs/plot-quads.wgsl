// Plots points on linear axes, four at a time. It serves any reduction, and any order of the points.

#include "glyphs/point.wgsl"
#include "glyphs/quads.wgsl"

// `quads` quads from point `first` on, `stride` points apart.
struct Piece {
  first: u32,
  quads: u32,
  stride: u32,
}

// What a thread keeps from quad to quad, so as not to read the uniforms again.
struct Plotter {
  x: QuickAxis,
  y: QuickAxis,
  // The first pixel, and the steps to the next column and row, which wrap around if an axis is reversed.
  corner: u32,
  steps: vec2u,
}

fn makePlotter() -> Plotter {
  let corner = pixelAt(vec2i());
  return Plotter(quick.x, quick.y, corner, vec2u(pixelAt(vec2i(1, 0)), pixelAt(vec2i(0, 1))) - corner);
}

fn plotQuad(plotter: Plotter, quad: Quad, i: u32) {
  var samples = samplesAt(i);
  let pixels = plotter.corner + vec4u(quad.columns) * plotter.steps.x + vec4u(quad.rows) * plotter.steps.y;
  let wanted = quad.sure & samples.present;
  var waiting = select(vec4u(~0u), pixels, wanted);
  // A loop, so that the compiler inlines the reduction's code only once.
  for (var k = 0u; k < 4u; k++) {
    let sample = takeSample(&samples);
    if (waiting.x != ~0u) {
      emit(waiting.x, sample);
    }
    waiting = waiting.yzwx;
  }
}

// Points from `end` on do not exist.
fn plotPiece(plotter: Plotter, piece: Piece, end: u32) {
  // A piece that the end cuts short goes point by point.
  let isCut = piece.first + (piece.quads - 1u) * piece.stride + 4u > end;
  let quads = select(piece.quads, 0u, isCut);
  var unsure = vec2u();
  if (isCut & (piece.first < end)) {
    unsure = shiftDown64(vec2u(~0u), 64u - 4u * piece.quads);
  }
  for (var number = 0u; number < quads; number++) {
    let i = piece.first + number * piece.stride;
    let quad = quadAt(plotter.x, plotter.y, i);
    unsure = withFlags(unsure, number, quad.unsure);
    plotQuad(plotter, quad, i);
  }
  while (!isZero64(unsure)) {
    let number = takeFlag(&unsure);
    let i = piece.first + (number >> 2u) * piece.stride + (number & 3u);
    if (i < end) {
      plot(i);
    }
  }
}

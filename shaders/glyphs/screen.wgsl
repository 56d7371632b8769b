// Glyphs work from the low end of each axis. A reversed range mirrors their pixels only here.

struct Screen {
  size: vec2u,
  reversed: vec2u,
}

var<uniform> screen: Screen;

fn isOnScreen(place: vec2i) -> bool {
  return all(vec2u(place) < screen.size);
}

fn pixelAt(place: vec2i) -> u32 {
  let mirrored = select(vec2u(place), screen.size - 1u - vec2u(place), screen.reversed != vec2u());
  return mirrored.y * screen.size.x + mirrored.x;
}

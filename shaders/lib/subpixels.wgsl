// Positions on screen are whole numbers of 2^-20 pixels, with pixel centres at whole pixels.

const SUBPIXEL_BITS = 20u;
const PIXEL = 1u << SUBPIXEL_BITS;
const PER_SUBPIXEL = 1.0 / f32(PIXEL);

// Short positions have 32 bits, start this many pixels before the view, and stop at SHORT_END.
const SHORT_MARGIN = 16u;
const SHORT_END = 4080u * PIXEL;
const NO_POSITION = 0xffffffffu;

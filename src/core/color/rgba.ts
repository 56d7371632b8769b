/** Red, green, blue and alpha, each from 0 to 255. */
export type Rgba = [number, number, number, number];

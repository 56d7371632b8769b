import { color } from '../../core/color/color.js';
import { required } from '../../core/options/schema.js';
import { pixelStep } from '../builder.js';

/** Puts a colour behind an image. */
export const background = pixelStep({
  op: 'background',
  options: {
    /** The colour behind the image. */
    color: required(color),
  },
  takes: 'image',
  gives: 'image',
  margin: () => 0,
});

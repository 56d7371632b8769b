import { color } from '../../core/color/color.js';
import { required } from '../../core/options/schema.js';
import { cellCount, storedImage } from '../../core/stored.js';
import { pixelStep } from '../builder.js';
import { needImage } from '../pixels.js';
import { compositeOperation } from './composite.js';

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
  operations: [compositeOperation],
  async apply({ op, color }, { recording, inputs: [input] }) {
    const image = needImage(op, input);
    const plan = { pixels: cellCount(image), how: 'over', color } as const;
    return storedImage(image, await recording.record(compositeOperation, plan, [image.store]));
  },
});

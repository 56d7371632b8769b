import { PixelfoldError } from '../../core/errors.js';
import type { Frame } from '../../core/input.js';
import { storedImage } from '../../core/stored.js';
import { frameDifference, hasRanges } from '../../core/frames.js';
import { needImage, type PixelWork } from '../pixels.js';
import { compositeOperation } from './composite.js';

interface Step {
  op: string;
  how: 'over' | 'add' | 'saturate' | 'source';
}

/** The frame of the first image that has ranges. The others must agree with it. */
function sharedFrame(images: Frame[]): Frame {
  const frame = images.find(hasRanges) ?? images[0];
  for (const [i, image] of images.entries()) {
    const [own, wanted] = frameDifference(image, frame) ?? [];
    if (own)
      throw new PixelfoldError('invalid-input', `stack: image ${i + 1} is ${own}, but another is ${wanted}.`);
  }
  return frame;
}

export const work: PixelWork<Step> = {
  operations: [compositeOperation],
  async apply({ op, how }, { recording, inputs }) {
    const images = inputs.map((input) => needImage(op, input));
    const frame = sharedFrame(images);
    const plan = { pixels: frame.width * frame.height, how };
    const [first, ...rest] = images;
    let result = await recording.record(compositeOperation, { ...plan, color: [0, 0, 0, 0] }, [first.store]);
    for (const image of rest)
      result = await recording.record(compositeOperation, plan, [image.store, result.store]);
    return storedImage(frame, result);
  },
};

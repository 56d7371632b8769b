// The script of the Web Worker that lays out graphs without a GPU.
import { forceAtlas, type ForceTask } from './force-atlas.js';

onmessage = ({ data }: MessageEvent<ForceTask>) => {
  const work = forceAtlas(data);
  let next = work.next();
  while (!next.done) next = work.next();
  postMessage(next.value);
};

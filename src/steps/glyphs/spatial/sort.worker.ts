// The script of the workers that build an index.
import { atOnce } from '../../../core/pace.js';
import { buffersOf } from './point-rows.js';
import { RunSorter } from './run-sorter.js';
import { perform } from './sort-tasks.js';
import type { Reply, Request } from './sorters.js';

let sorter: RunSorter | undefined;

onmessage = ({ data: { task, points } }: MessageEvent<Request>) => {
  sorter ??= new RunSorter(points);
  const outcome = atOnce(perform(task, points, sorter));
  const transfer = [...buffersOf(points), ...(outcome && 'found' in outcome ? [outcome.found.buffer] : [])];
  postMessage({ points, outcome } satisfies Reply, { transfer });
};

// A message that there was no memory to receive would leave the page waiting.
onmessageerror = () => reportError(new Error('a message could not be read'));

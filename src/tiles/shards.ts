// Shards talk only through notes in the output, so any batch system can run them.
import { unlessAborted } from '../core/errors.js';
import type { Findings } from './level-steps.js';

export interface Shard {
  /** From 0. */
  index: number;
  count: number;
}

interface Notes {
  read(path: string): Promise<string | undefined>;
  write(path: string, text: string): Promise<void>;
  remove(path: string): Promise<void>;
}

/** A shard that is measuring a level says so this often, and is given up for dead after this long without a word. */
const [BEAT_MS, SILENCE_MS, POLL_MS] = [3000, 20_000, 250];

/** The first shard to need a level's findings measures it, and the others wait for that. */
export async function measureOnce(
  notes: Notes,
  zoom: number,
  measure: () => Promise<Findings>,
  { shard, signal }: { shard: Shard; signal?: AbortSignal },
): Promise<Findings> {
  const [path, claim] = [`pixelfold/scales-${zoom}.json`, `pixelfold/claim-${zoom}.json`];
  let beats = 0;
  const beat = (): Promise<void> => notes.write(claim, JSON.stringify({ shard: shard.index, beat: beats++ }));
  const pause = (): Promise<unknown> =>
    unlessAborted(new Promise((resolve) => setTimeout(resolve, POLL_MS)), signal);
  for (let [heard, since] = ['', performance.now()]; ; await pause()) {
    const [holder, known] = [shard.count > 1 ? await notes.read(claim) : undefined, await notes.read(path)];
    if (known !== undefined) return JSON.parse(known);
    if (shard.count === 1 || holder?.startsWith(`{"shard":${shard.index},`)) break;
    if (holder !== undefined && holder !== heard) [heard, since] = [holder, performance.now()];
    // Of several that claim at once, the last one stands. Two that both go on would only repeat each other.
    if (holder === undefined || performance.now() - since > SILENCE_MS) await beat();
  }
  let beating: Promise<unknown> | undefined;
  const timer = shard.count > 1 ? setInterval(() => (beating = beat().catch(() => {})), BEAT_MS) : undefined;
  try {
    const found = await measure();
    await notes.write(path, JSON.stringify(found));
    return found;
  } finally {
    clearInterval(timer);
    await beating;
    await notes.remove(claim).catch(() => {});
  }
}

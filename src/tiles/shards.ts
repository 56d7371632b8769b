// Shards coordinate only through files in the output, so any batch system can run them.
import { unlessAborted } from '../core/errors.js';
import type { LevelStatistics } from './level-steps.js';

export interface Shard {
  /** From 0. */
  index: number;
  count: number;
}

interface SharedFiles {
  read(path: string): Promise<string | undefined>;
  write(path: string, text: string): Promise<void>;
  remove(path: string): Promise<void>;
}

/** A shard that is measuring a level rewrites its claim this often. */
const HEARTBEAT_MS = 3000;
/** Another shard takes over a claim that has not changed for this long. */
const STALE_MS = 20_000;
const POLL_MS = 250;

/** The first shard to need a level's statistics measures it, and the others wait for that. */
export async function measureOnce(
  files: SharedFiles,
  zoom: number,
  measure: () => Promise<LevelStatistics>,
  { shard, signal }: { shard: Shard; signal?: AbortSignal },
): Promise<LevelStatistics> {
  const resultPath = `pixelfold/scales-${zoom}.json`;
  const claimPath = `pixelfold/claim-${zoom}.json`;
  const isAlone = shard.count === 1;
  let beats = 0;
  const writeClaim = (): Promise<void> =>
    files.write(claimPath, JSON.stringify({ shard: shard.index, beat: beats++ }));

  let lastClaim = '';
  let changedAt = performance.now();
  for (;;) {
    // The claim is read first, since its holder writes the result before it removes the claim.
    const claim = isAlone ? undefined : await files.read(claimPath);
    const result = await files.read(resultPath);
    if (result !== undefined) return JSON.parse(result);
    if (isAlone || claim?.startsWith(`{"shard":${shard.index},`)) break;
    if (claim !== undefined && claim !== lastClaim) {
      lastClaim = claim;
      changedAt = performance.now();
    }
    // If several shards claim at once, the last write wins. At worst two of them measure, with the same result.
    if (claim === undefined || performance.now() - changedAt > STALE_MS) await writeClaim();
    await unlessAborted(new Promise((resolve) => setTimeout(resolve, POLL_MS)), signal);
  }

  let heartbeat: Promise<unknown> | undefined;
  const timer = isAlone
    ? undefined
    : setInterval(() => (heartbeat = writeClaim().catch(() => {})), HEARTBEAT_MS);
  try {
    const found = await measure();
    await files.write(resultPath, JSON.stringify(found));
    return found;
  } finally {
    clearInterval(timer);
    await heartbeat;
    await files.remove(claimPath).catch(() => {});
  }
}

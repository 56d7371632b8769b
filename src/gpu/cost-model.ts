// How long work takes on a device, learned from when it reports work as done. No optional feature is needed.

/** The most work that one dispatch should have, in plain rows. Any device does it well within the 2 s that Windows allows. */
export const WORK_BUDGET = 2 ** 22;

/** Units of work by kernel. Each kernel has its own speed, so a cheap one says nothing about a dear one. */
export type Workload = Map<object, number>;

/** What a kernel is taken to need for WORK_BUDGET until it has run: about what a software adapter needs. */
const UNKNOWN_MS = 50;
/** A busy page also hears late of finished work, so one late report raises the costs by at most this factor. */
const MAX_RISE = 4;

export class CostModel {
  readonly #msPerUnit = new WeakMap<object, number>();

  predict(workload: Workload): number {
    let ms = 0;
    for (const [kernel, work] of workload) ms += this.#timeOf(kernel, work);
    return ms;
  }

  /** A report's latency hides the exact time, so it gives two bounds. A prediction between them stands. */
  learn(workload: Workload, leastMs: number, mostMs: number): void {
    const shares = [...workload].map(([kernel, work]) => ({ kernel, work, ms: this.#timeOf(kernel, work) }));
    const predicted = this.predict(workload);
    if (predicted < leastMs) {
      const rise = Math.min(leastMs / predicted, MAX_RISE);
      for (const { kernel, work, ms } of shares) this.#msPerUnit.set(kernel, (rise * ms) / work);
    } else if (predicted > mostMs) {
      // Only the largest shares are cut. A kernel that had little to do has not shown that it is quick.
      let left = mostMs;
      for (const [i, { kernel, work, ms }] of shares.sort((a, b) => a.ms - b.ms).entries()) {
        const share = Math.min(ms, left / (shares.length - i));
        this.#msPerUnit.set(kernel, share / work);
        left -= share;
      }
    }
  }

  #timeOf(kernel: object, work: number): number {
    return work * (this.#msPerUnit.get(kernel) ?? UNKNOWN_MS / WORK_BUDGET);
  }
}

// Sends the work of all jobs to a device, in order: in submits too short for a driver to time out, and far enough
// ahead that the device never idles while news of finished work is on its way.
import { abortError, throwIfAborted, wrapError } from '../core/errors.js';
import { nextTask, paced } from '../core/pace.js';
import { remember } from '../core/util.js';
import { CostModel, WORK_BUDGET, type Workload } from './cost-model.js';
import { Encoding } from './encoding.js';
import type { Gpu } from './gpu.js';
import type { ColumnPart } from './resident-columns.js';

/** Commands that are submitted together. They hold at most WORK_BUDGET, unless one item alone is more. */
export interface Slice {
  commands: ((encoding: Encoding) => void)[];
  columns: ColumnPart[];
  work: number;
  workload: Workload;
}

/** Submits that are sent at once, and waited for as one. */
export interface Flight {
  error: Promise<GPUError | undefined>;
  done: Promise<void>;
  /** Whether a wait for `done` would be mostly latency. */
  isQuick: boolean;
}

/** A job, as the scheduler sees it. */
export interface Submission {
  /** Those not yet submitted. */
  slices: Slice[];
  signal?: AbortSignal;
  /** Whether it draws to a canvas. */
  draws: boolean;
  /** Whether it will ask if its flight `isQuick`. */
  isHurried: boolean;
  /** The errors of its uploads are added to these. */
  errors: Promise<GPUError | undefined>[];
  /** Called for each slice, as soon as it has been submitted. */
  onSubmit(flight: Flight): void;
  /** After this, no more of it is submitted. */
  onFailure(error: unknown): void;
}

interface Queued {
  submission: Submission;
  slice: Slice;
  ms: number;
}

/** A submit's predicted time. Its work is limited too, since a kernel's speed also depends on its data. */
const SUBMIT_MS = 30;
const MAX_SUBMIT_WORK = 4 * WORK_BUDGET;
/** Firefox looks for finished work every 100 ms. Chrome takes 0.5 to 15 ms. */
const MAX_LATENCY_MS = 125;
const SLOW_LATENCY_MS = 15;
const LATENCY_LIFE_MS = 10_000;
/** Clocks are coarse, and no report proves that work took no time. */
const CLOCK_MS = 1;

const schedulers = new WeakMap<Gpu, Scheduler>();

export const schedulerOf = (gpu: Gpu): Scheduler => remember(schedulers, gpu, () => new Scheduler(gpu));

export class Scheduler {
  readonly #gpu: Gpu;
  readonly #costs = new CostModel();
  readonly #queue = new Set<Submission>();
  /** Oldest first. `ended` never rejects. */
  readonly #flights: { ms: number; ended: Promise<void> }[] = [];
  #latency?: { ms: number; measuredAt: number };
  #lastReportAt = 0;
  #isRunning = false;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  add(submission: Submission): void {
    const { signal } = submission;
    throwIfAborted(signal);
    this.#queue.add(submission);
    signal?.addEventListener('abort', () => this.#fail(submission, abortError(signal)));
    if (!this.#isRunning) void this.#run(submission.draws);
  }

  /** A flight outlasts the latency, so that the next is sent in time. No longer, since it cannot be cancelled. */
  get #flightMs(): number {
    return Math.max(SUBMIT_MS, 2.5 * (this.#latency?.ms ?? 0));
  }

  get #msInFlight(): number {
    return this.#flights.reduce((sum, { ms }) => sum + ms, 0);
  }

  async #run(draws: boolean): Promise<void> {
    this.#isRunning = true;
    try {
      await othersHaveRecorded(draws);
      while (this.#queue.size > 0) {
        this.#gpu.lost.throwIfAborted();
        const [first] = this.#queue;
        const isFull = this.#flights.length > 1 && this.#msInFlight > this.#flightMs;
        const age = performance.now() - (this.#latency?.measuredAt ?? -Infinity);
        if (isFull ? age > LATENCY_LIFE_MS : first.isHurried && !this.#latency) await this.#measureLatency();
        else if (isFull) await this.#flights[0].ended;
        else await this.#sendFlight(first);
      }
    } catch (error) {
      for (const submission of this.#queue) this.#fail(submission, error);
    }
    this.#isRunning = false;
  }

  #fail(submission: Submission, error: unknown): void {
    if (this.#queue.delete(submission)) submission.onFailure(error);
  }

  /** Times an empty submit. A slow one is repeated, in case the page was busy or a timer's period was half over. */
  async #measureLatency(): Promise<void> {
    const { queue } = this.#gpu.device;
    const roundTrip = async (): Promise<number> => {
      const start = performance.now();
      queue.submit([]);
      await this.#workDone();
      return performance.now() - start;
    };
    await (this.#flights.at(-1)?.ended ?? roundTrip());
    let ms = await roundTrip();
    if (ms > SLOW_LATENCY_MS) ms = Math.min(ms, await roundTrip(), MAX_LATENCY_MS);
    this.#latency = { ms, measuredAt: performance.now() };
  }

  #workDone(): Promise<void> {
    return this.#gpu.device.queue.onSubmittedWorkDone().catch((error) => {
      throw wrapError(error, 'device-lost', 'The GPU did not finish its work');
    });
  }

  async #sendFlight(first: Submission): Promise<void> {
    const { columns } = this.#gpu;
    let flight = this.#nextFlight();
    const needsUpload = flight.findIndex(({ slice }) => !slice.columns.every((part) => columns.has(part)));
    if (needsUpload >= 0 && flight[needsUpload].submission !== first) {
      flight = flight.slice(0, needsUpload);
    } else if (needsUpload >= 0) {
      // An upload may push out the live columns of the jobs behind, so those go in the next flight.
      flight = flight.filter(({ submission }) => submission === first);
      const parts = flight.flatMap(({ slice }) => slice.columns);
      await paced(this.#upload(parts, first)).catch((error) => this.#fail(first, error));
      if (!this.#queue.has(first)) return nextTask();
    }
    // Jobs that read the results of a failed one must hear of it before they are submitted.
    if (!this.#launch(flight)) await nextTask();
  }

  /** Catches the device's errors at each step, and stops when the submission fails. */
  *#upload(parts: ColumnPart[], submission: Submission): Generator<void> {
    const work = this.#gpu.columns.upload(parts);
    for (let done: boolean | undefined; !done && this.#queue.has(submission); yield)
      submission.errors.push(watch(this.#gpu, () => (done = work.next().done)));
  }

  #nextFlight(): Queued[] {
    const flight: Queued[] = [];
    const total = { ms: 0, work: 0 };
    for (const submission of this.#queue) {
      for (const slice of submission.slices) {
        const ms = this.#costs.predict(slice.workload);
        total.ms += ms;
        total.work += slice.work;
        if (flight.length > 0 && total.work > WORK_BUDGET && total.ms > this.#flightMs) return flight;
        flight.push({ submission, slice, ms });
      }
    }
    return flight;
  }

  /** Returns whether all of it could be encoded. */
  #launch(queued: Queued[]): boolean {
    const startedAt = performance.now();
    const sent: Queued[] = [];
    const error = watch(this.#gpu, () => this.#encode(queued, sent));
    const done = this.#workDone();
    this.#track(sent, done, startedAt);
    const flight = { error, done, isQuick: this.#msInFlight < 1.5 * (this.#latency?.ms ?? 0) };
    for (const { submission } of sent) {
      if (!this.#queue.has(submission)) continue;
      submission.slices.shift();
      if (submission.slices.length === 0) this.#queue.delete(submission);
      submission.onSubmit(flight);
    }
    return sent.length === queued.length;
  }

  #encode(queued: Queued[], sent: Queued[]): void {
    let encoding = new Encoding(this.#gpu);
    let total = { ms: 0, work: 0 };
    for (const each of queued) {
      const { submission, slice, ms } = each;
      const work = total.work + slice.work;
      const fits = work <= WORK_BUDGET || (work <= MAX_SUBMIT_WORK && total.ms + ms <= SUBMIT_MS);
      if (!fits && total.work > 0) {
        encoding.submit();
        encoding = new Encoding(this.#gpu);
        total = { ms: 0, work: 0 };
      }
      total.ms += ms;
      total.work += slice.work;
      try {
        for (const command of slice.commands) command(encoding);
      } catch (error) {
        this.#fail(submission, error);
        break;
      }
      sent.push(each);
    }
    encoding.submit();
  }

  /** Counts work as in flight until it is done, and then learns from how long it took. */
  #track(sent: Queued[], done: Promise<void>, startedAt: number): void {
    const sentAt = performance.now();
    const workload: Workload = new Map();
    for (const { slice } of sent)
      for (const [kernel, work] of slice.workload) workload.set(kernel, work + (workload.get(kernel) ?? 0));
    const end = (): void => {
      const now = performance.now();
      const least = now - Math.max(sentAt, this.#lastReportAt) - (this.#latency?.ms ?? MAX_LATENCY_MS);
      this.#costs.learn(workload, least, now - startedAt + CLOCK_MS);
      this.#lastReportAt = now;
      this.#flights.shift();
    };
    this.#flights.push({ ms: this.#costs.predict(workload), ended: done.then(end, end) });
  }
}

/** Like `gpu.watch`, but what the calls throw is thrown at once. */
export function watch(gpu: Gpu, calls: () => void): Promise<GPUError | undefined> {
  const thrown: unknown[] = [];
  const error = gpu.watch(() => {
    try {
      calls();
    } catch (cause) {
      thrown.push(cause);
    }
  });
  if (thrown.length > 0) throw thrown[0];
  return error;
}

/** Resolves after this task and its microtasks. For a canvas, that is before the page is next painted if it can be. */
function othersHaveRecorded(draws: boolean): Promise<unknown> {
  if (!draws || typeof document === 'undefined') return nextTask();
  return Promise.race([nextTask(), new Promise(requestAnimationFrame)]);
}

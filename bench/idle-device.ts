// Makes every WebGPU device of a page do no work, and report it as done after a chosen latency.

/** A fixed delay as in Chrome, or the next tick of a timer as in Firefox. */
export type Latency = { delayMs: number } | { timerMs: number };

export interface IdleDevice {
  submits: number;
  /** Round trips in a row: a call starts a new one if news of earlier work has arrived since the last call. */
  waits: number;
}

/** Larger writes are columns, which no kernel will read. */
const MAX_WRITE_BYTES = 2 ** 17;

export function makeDevicesIdle(latency: Latency): IdleDevice {
  const device: IdleDevice = { submits: 0, waits: 0 };
  let hasHeard = true;
  let tick: Promise<unknown> | undefined;
  const after = (ms: number): Promise<unknown> => new Promise((resolve) => setTimeout(resolve, ms));
  const report = async (): Promise<undefined> => {
    if (hasHeard) device.waits++;
    hasHeard = false;
    if ('delayMs' in latency) await after(latency.delayMs);
    else await (tick ??= after(latency.timerMs - (performance.now() % latency.timerMs) + 1));
    tick = undefined;
    hasHeard = true;
  };

  const { writeBuffer } = GPUQueue.prototype;
  const { mapAsync } = GPUBuffer.prototype;
  GPUQueue.prototype.submit = () => void device.submits++;
  GPUQueue.prototype.onSubmittedWorkDone = report;
  GPUQueue.prototype.writeBuffer = function (buffer, offset, data, start, size) {
    if ((size ?? data.byteLength) <= MAX_WRITE_BYTES)
      writeBuffer.call(this, buffer, offset, data as BufferSource, start, size);
  };
  GPUBuffer.prototype.mapAsync = async function (...args) {
    await Promise.all([mapAsync.apply(this, args), report()]);
  };
  return device;
}

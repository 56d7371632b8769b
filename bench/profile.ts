import type { Gpu } from '../src/gpu/gpu.js';

const MAX_PASSES = 2048;

/** The GPU's own time in each kernel, in milliseconds. Undefined where the adapter has no timestamp queries. */
export async function profilePasses(
  gpu: Gpu,
  action: () => Promise<unknown>,
): Promise<Record<string, number> | undefined> {
  const { device } = gpu;
  if (!device.features.has('timestamp-query')) return undefined;
  const querySet = device.createQuerySet({ type: 'timestamp', count: 2 * MAX_PASSES });
  const names: string[] = [];
  gpu.timePass = (name) => {
    if (names.length === MAX_PASSES) return undefined;
    const index = 2 * (names.push(name) - 1);
    return { querySet, beginningOfPassWriteIndex: index, endOfPassWriteIndex: index + 1 };
  };
  await action().finally(() => (gpu.timePass = undefined));

  const size = 16 * MAX_PASSES;
  const resolved = device.createBuffer({
    size,
    usage: GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC,
  });
  const readable = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  encoder.resolveQuerySet(querySet, 0, 2 * names.length, resolved, 0);
  encoder.copyBufferToBuffer(resolved, 0, readable, 0, size);
  device.queue.submit([encoder.finish()]);
  await readable.mapAsync(GPUMapMode.READ);
  const stamps = new BigInt64Array(readable.getMappedRange());
  const totals: Record<string, number> = {};
  names.forEach(
    (name, i) => (totals[name] = (totals[name] ?? 0) + Number(stamps[2 * i + 1] - stamps[2 * i]) / 1e6),
  );
  for (const resource of [querySet, resolved, readable]) resource.destroy();
  return totals;
}

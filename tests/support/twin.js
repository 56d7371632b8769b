// Has a CPU engine repeat all that a WebGPU engine is asked, and fails the call if their answers differ. So every
// test of a kernel is also a comparison of the backends, and no kernel is compiled twice.

const SUMS = /"type":"(sum|mean|variance|std)"/;
const IN_FLOAT32 = ['gradient', 'convolve', 'normalize'];

/** How far two floats may be apart: a part of their own size, and a part of the grid's largest. */
function toleranceFor(steps) {
  const { op, lineWidth, interpolate } = steps.find((step) => step.op !== 'filter') ?? {};
  // The GPU's coverages and interpolation weights are float32.
  if (lineWidth > 0) return { own: 0, largest: 1e-4, faint: true };
  if (op === 'trimesh' && interpolate !== 'nearest') return { own: 0, largest: 1e-5 };
  if (steps.some((step) => IN_FLOAT32.includes(step.op) || step.op?.startsWith('user')))
    return { own: 2e-6, largest: 2e-6 };
  if (op === 'collapse') return { own: 2 ** -50, largest: 0 };
  if (op === 'regrid') return { own: 1e-12, largest: 1e-14 };
  const adds = SUMS.test(JSON.stringify(steps)) || op === 'quadmesh' || op === 'trimesh';
  return { own: adds ? 2 ** -51 : 0, largest: 0 };
}

function firstDifference(gpu, cpu, { own, largest, faint }) {
  const isImage = gpu instanceof Uint8ClampedArray;
  const isFloat = gpu instanceof Float64Array;
  const top = isFloat
    ? gpu.reduce((most, v) => (Number.isFinite(v) ? Math.max(most, Math.abs(v)) : most), 0)
    : 0;
  return gpu.findIndex((value, i) => {
    if (value === cpu[i] || Object.is(value, cpu[i])) return false;
    if (isImage) return Math.abs(value - cpu[i]) > 1 && (i % 4 === 3 || (gpu[i | 3] > 0 && cpu[i | 3] > 0));
    // At the very rim of an antialiased line, rounding decides between nothing and next to nothing.
    const [a, b] = faint ? [value || 0, cpu[i] || 0] : [value, cpu[i]];
    return !isFloat || !(Math.abs(a - b) <= own * Math.abs(a) + largest * top);
  });
}

function compare(gpu, cpu, tolerance, path = 'result') {
  const fail = (where, a, b) => {
    throw new Error(`The backends differ at ${where}: ${a} on WebGPU, and ${b} on the CPU.`);
  };
  if (gpu?.constructor !== cpu?.constructor) fail(path, gpu, cpu);
  if (ArrayBuffer.isView(gpu)) {
    if (gpu.length !== cpu.length) fail(`${path}.length`, gpu.length, cpu.length);
    const i = firstDifference(gpu, cpu, tolerance);
    if (i >= 0) fail(`${path}[${i}]`, gpu[i], cpu[i]);
  } else if (gpu?.schema) {
    // Sums may differ in their last bit.
    const [a, b] = [gpu, cpu].map((table) =>
      String(table).replace(/-?\d*\.\d{12,}(e[+-]?\d+)?/g, (digits) => Math.fround(digits)),
    );
    if (a !== b) fail(path, gpu, cpu);
  } else if (typeof gpu === 'object' && gpu !== null) {
    for (const key of new Set([...Object.keys(gpu), ...Object.keys(cpu)]))
      compare(gpu[key], cpu[key], tolerance, `${path}.${key}`);
  } else if (!Object.is(gpu, cpu)) fail(path, gpu, cpu);
}

/** Returns the WebGPU engine, with the other as its `twin`. */
export function withTwin(engine, twin) {
  const stepsOf = {
    run: (_, steps) => steps,
    aggregateBins: (_, __, rule) => [rule],
    index: () => [],
    release: () => [],
  };
  for (const [method, steps] of Object.entries(stepsOf)) {
    const own = engine[method].bind(engine);
    engine[method] = async (...args) => {
      const [gpu, cpu] = await Promise.allSettled([own(...args), twin[method](...args)]);
      if (gpu.status === 'rejected') {
        if (gpu.reason.code === cpu.reason?.code) throw gpu.reason;
        throw new Error(`Only WebGPU failed like this: ${gpu.reason.message}`, { cause: cpu.reason });
      }
      if (cpu.status === 'rejected') throw new Error(`Only the CPU failed: ${cpu.reason.stack}`);
      compare(gpu.value, cpu.value, toleranceFor(steps(...args)));
      return gpu.value;
    };
  }
  return Object.assign(engine, { twin });
}

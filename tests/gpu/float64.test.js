import { expect, test } from 'vitest';
import { useHarness } from '../support/page.js';
import { seeded } from '../support/random.js';

const tab = useHarness();

test('integer float64 arithmetic gives the bits that the CPU gives', async () => {
  const random = seeded(7);
  const sized = (orders) => (random() - 0.5) * 2 ** Math.floor((random() * 2 - 1) * orders);
  const makers = [
    () => [sized(3), sized(3)],
    () => [sized(70), sized(70)],
    () => [sized(1023), sized(1023)],
    () => [Math.floor(sized(12) * 100), Math.floor(sized(12) * 100)],
    () => [sized(3) * 1e-310, sized(3) * 1e-312],
    (a = sized(40)) => [a, a * (1 + sized(2) * 2 ** -50)],
  ];
  const pairs = Array.from({ length: 30_000 }, (_, i) => makers[i % makers.length]()).filter(
    ([, b]) => b !== 0,
  );
  const results = await tab.call(async (data) => {
    const gpu = new pf.Gpu(await pf.defaultDevice());
    const job = new pf.Job(gpu);
    const count = data.length / 2;
    const [results, staging] = [job.buffer(40 * count), job.buffer(40 * count, 'readback')];
    job.dispatch({ shaders: [pf.float64Probe] }, { count, pairs: job.upload(data), results }, count);
    job.copy(results, 0, staging, 0, 40 * count);
    await job.run({});
    await staging.mapAsync(GPUMapMode.READ);
    return new Float64Array(staging.getMappedRange(0, 40 * count).slice(0));
  }, new Float64Array(pairs.flat()));

  const wrong = pairs.filter(([a, b], i) => {
    const [sum, difference, product, quotient, root] = results.subarray(5 * i);
    const rootIsNear = Math.abs(root - Math.sqrt(Math.abs(a))) <= root * 2 ** -52;
    return sum !== a + b || difference !== a - b || product !== a * b || quotient !== a / b || !rootIsNear;
  });
  expect(wrong.slice(0, 5)).toEqual([]);
});

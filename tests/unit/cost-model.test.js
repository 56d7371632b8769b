import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CostModel, WORK_BUDGET } from '../../src/gpu/cost-model.js';
import { keyAtOrAbove, writeKeys } from '../../src/gpu/keys.js';

const SEEDED = { seed: Number(process.env.SEED ?? 2001) };

test('a report brings the prediction down to its time, and no kernel below its even share of that', () => {
  const works = fc.array(fc.integer({ min: 1, max: 1e8 }), { minLength: 1, maxLength: 12 });
  const holds = (given, ms) => {
    const model = new CostModel();
    const workload = new Map(given.map((work) => [{}, work]));
    const each = () => [...workload].map((entry) => model.predict(new Map([entry])));
    const before = each();
    model.learn(workload, 0, ms);
    expect(model.predict(workload)).toBeLessThan(ms + 1e-6);
    for (const [i, share] of each().entries())
      expect(share).toBeGreaterThan(Math.min(before[i], ms / given.length) - 1e-6);
  };
  fc.assert(fc.property(works, fc.integer({ min: 1, max: 500 }), holds), SEEDED);
});

test('latency alone teaches nothing, and work that has become dear is soon known to be', () => {
  const model = new CostModel();
  const workload = new Map([[{}, WORK_BUDGET]]);
  const after = (least, most) => (model.learn(workload, least, most), model.predict(workload));
  expect([after(0, 2), after(0, 100), after(100, 200), after(100, 200), after(100, 200)]).toEqual([
    2, 2, 8, 32, 100,
  ]);
});

test('keys written in bulk are those written one by one', () => {
  const holds = (values, wide) => {
    const keys = new Uint32Array(2 * values.length);
    writeKeys(values, wide, keys);
    expect([...keys]).toEqual([...values].flatMap((value) => keyAtOrAbove(value, wide)));
  };
  fc.assert(fc.property(fc.float64Array({ noNaN: true }), fc.boolean(), holds), SEEDED);
});

import { expect } from 'vitest';

/** Compares results by the rule of the reference files. In `expected`, null and NaN both mean missing. */
export function expectResult(got, expected, tolerance = {}) {
  expect(got.kind).toBe(expected.kind);
  if (expected.kind === 'grids') {
    expect(Object.keys(got.grids).sort()).toEqual(Object.keys(expected.grids).sort());
    for (const [name, grid] of Object.entries(expected.grids)) expectResult(got.grids[name], grid, tolerance);
    return;
  }
  if (expected.kind === 'list') {
    expect(got.items.length).toBe(expected.items.length);
    return expected.items.forEach((item, i) => expectResult(got.items[i], item, tolerance));
  }
  if (expected.kind === 'table') {
    for (const [name, { type, values }] of Object.entries(expected.columns)) {
      const own = got.columns[name];
      expect(own?.type, name).toBe(type);
      if (type === 'float64')
        expectResult({ data: own.values.map((value) => value ?? NaN) }, { data: values }, tolerance);
      else expect(own.values, name).toEqual(values);
    }
    return;
  }
  const { data, ...shape } = expected;
  expect(got).toMatchObject(shape);
  expect(got.data.length).toBe(data.length);
  const { absolute = 0, relative = 0, mayDiffer = 0 } = tolerance;
  const wrong = [];
  for (let i = 0; i < data.length; i++) {
    if (expected.kind === 'image' && i % 4 < 3 && data[i - (i % 4) + 3] === 0) continue;
    const want = data[i] ?? NaN;
    const same = got.data[i] === want || (Number.isNaN(want) && Number.isNaN(got.data[i]));
    const near =
      Number.isFinite(want) && Math.abs(got.data[i] - want) <= absolute + relative * Math.abs(want);
    if (!same && !near) wrong.push({ index: i, got: got.data[i], want });
  }
  if (wrong.length > mayDiffer) expect(wrong.slice(0, 8), `${wrong.length} numbers differ`).toEqual([]);
}

// The CPU backend in plain Node, from a bundle like the one that is published.
import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { bundle } from '../../scripts/bundle.js';

let [folder, library, metafile, pf] = [];

beforeAll(async () => {
  folder = await mkdtemp(join(tmpdir(), 'pixelfold-node-'));
  await writeFile(
    join(folder, 'package.json'),
    await readFile(new URL('../../package.json', import.meta.url)),
  );
  ({ metafile } = await bundle({
    entryPoints: ['src/index.ts'],
    outdir: folder,
    sourcemap: false,
    metafile: true,
  }));
  library = pathToFileURL(join(folder, 'index.js')).href;
  pf = await import(library);
});
afterAll(() => rm(folder, { recursive: true, force: true }));
afterEach(() => vi.unstubAllGlobals());

const reduce = async (v, agg) => {
  const table = { x: v.map(() => 0), v };
  const engine = await pf.createEngine();
  return (await engine.run(table, [pf.points({ x: 'x', y: 'x', agg })], { width: 1, height: 1 })).data[0];
};

test('a script ends by itself, without destroying its engine, and without making code from strings', async () => {
  const script = `
    const pf = await import(${JSON.stringify(library)});
    const engine = await pf.createEngine();
    const x = new Float32Array(3e6);
    await engine.index({ x }, { x: 'x', y: 'x' });
    const steps = [pf.points({ x: 'x', y: 'x' }), pf.shade(), pf.dynspread()];
    console.log(engine.backend, String((await engine.run({ x }, steps, { width: 1, height: 1 })).data));`;
  const flags = ['--disallow-code-generation-from-strings', '--input-type=module', '--eval', script];
  const { stdout } = await promisify(execFile)(process.execPath, flags);
  expect(stdout).toBe('cpu 0,0,139,255\n');
});

test('the CPU’s code is loaded only on demand', () => {
  const { outputs } = metafile;
  const loaded = new Set(Object.keys(outputs).filter((name) => outputs[name].entryPoint === 'src/index.ts'));
  for (const name of loaded)
    for (const { path, kind } of outputs[name].imports) if (kind === 'import-statement') loaded.add(path);
  const sources = [...loaded].flatMap((name) => Object.keys(outputs[name].inputs));
  expect(sources).toContain('src/engine/runner.ts');
  expect(sources.filter((name) => name.includes('src/cpu/'))).toEqual([]);
  expect(sources.filter((name) => /^src\/steps\/.*(\/cpu\/|\.cpu\.ts$)/.test(name))).toEqual([]);
});

test('variances are exact where floats would cancel, at any magnitude', async () => {
  const near = (base) => Array.from({ length: 3000 }, (_, i) => base + (i % 2 ? 1 : -1) * 2 ** -12);
  expect(await reduce(near(1.7e12), pf.variance('v'))).toBe(2 ** -24);
  expect(await reduce(Array(3000).fill(0.1), pf.variance('v'))).toBe(0);
  expect(await reduce([-1e300, 1e300], pf.std('v'))).toBe(1e300);
  expect(await reduce([1e-300, 1e300, 1e290, -1e300], pf.sum('v'))).toBe(1e290);
});

test.each([
  ['a grid', 'ArrayBuffer', new Float32Array(2000)],
  ['a column', 'Float32Array', new Uint8Array(2000)],
])('lack of memory for %s is named, and passes', async (_, type, x) => {
  const engine = await pf.createEngine();
  const run = () => engine.run({ x }, [pf.points({ x: 'x', y: 'x' })], { width: 41, height: 41 });
  // The runtime's own refusal, of far more than was asked for.
  const construct = (Type, [size, ...rest]) =>
    new Type((size?.length ?? size) > 1000 ? 2 ** 50 : size, ...rest);
  vi.stubGlobal(type, new Proxy(globalThis[type], { construct }));
  const error = await run().catch((each) => each);
  vi.unstubAllGlobals();
  expect(error).toMatchObject({
    code: 'out-of-memory',
    message: expect.stringContaining('ran out of memory'),
  });
  expect(engine.stats()).toMatchObject({ bytes: 0, pooledBytes: 0 });
  expect(Math.max(...(await run()).data)).toBe(2000);
});

test('a reduction whose state no buffer can hold is refused before anything is allocated', async () => {
  const engine = await pf.createEngine();
  const steps = [pf.points({ x: 'x', y: 'x', agg: pf.std('x') })];
  await expect(engine.run({ x: [0.1, 3] }, steps, { width: 10_000, height: 10_000 })).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('the limit on the CPU is 2046 MiB'),
  });
  expect(engine.stats().buffersCreated).toBe(0);
});

import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bundle } from '../../scripts/bundle.js';
import { findHazards } from '../../scripts/wgsl-hazards.js';

const INCLUDED = `
  struct Real { digits: vec2u, negative: bool }
  struct Leading { words: vec3u, list: array<u32, 4> }
  var<storage> cells: array<u32>;
  var<storage, read_write> quads: array<vec4u>;
  var<storage, read_write> marks: array<atomic<u32>>;
  var<workgroup> lanes: array<vec2u, 64>;
  fn isOdd(n: u32) -> bool { return (n & 1u) == 1u; }
  fn claim(n: u32) -> bool { return atomicExchange(&marks[n], 0u) == n; }
  fn wins(n: u32) -> bool { return claim(n); }
  fn bump(n: ptr<function, u32>) { *n += 1u; }
  fn cellAt(n: u32) -> u32 { return cells[n]; }`;

const inFunction = (statements) =>
  findHazards(`fn f(a: bool, b: bool, i: u32, p: ptr<function, vec4f>) {\n${statements}\n}`, [INCLUDED]);

test.each([
  ['let r = Real(vec2u(), a & b);', 'Metal'],
  ['let r = Real(vec2u(i & 1u), (ONE | OTHER));', 'Metal'],
  ['let r = vec2<bool>(a, (i > 1u) & WIDE);', 'Metal'],
  ['let odd = isOdd(i); let r = array(odd | WIDE, b);', 'Metal'],
  ['let r = select(a, Real().negative & WIDE, b);', 'Metal'],
  ['var v = vec3u(); for (var k = 0u; k < i; k++) { v[k] = 1u; }', 'FXC'],
  ['var m: mat4x4f; m[i + 1u] += vec4f();', 'FXC'],
  ['(*p)[i] = 1.0;', 'FXC'],
  ['var leading = Leading(); leading.words[i]++;', 'FXC'],
  ['lanes[0][i] = 1u;', 'FXC'],
  ['var v = vec3u(); v.xy = vec2u();', 'swizzle'],
  ['if (a && (b || i == 2u) && wins(i)) {}', 'both sides of &&'],
  ['let c = a || atomicAdd(&marks[0], 1u) == 0u;', 'both sides of ||'],
  ['let c = select(0u, cells[i + 1u], a & (i + 1u < 9u));', 'out of bounds'],
  ['var r = Leading(); bump(&r.list[0]);', 'pointer'],
  ['let power = pow(10.0, f32(i));', 'not exact'],
  ['let x = f32(i); if (x != x) {}', 'NaN'],
])('%s is refused', (statements, cause) => {
  expect(inFunction(statements)).toEqual([{ line: 2, message: expect.stringContaining(cause) }]);
});

test.each([
  'let both = a & b; let r = Real(vec2u(i & 1u, i | 2u), both);',
  'let r = Real(vec2u(), !(a & b)); let s = Real(vec2u(), (i & 1u) == 1u);',
  'let r = select(i & 1u, i | u32(a), a & b); let s = vec2u(u32(a & b), i >> 1u | 1u);',
  'var v = vec3u(); v[1] = v[i]; v[WORD] = 1u; v.x = 2u;',
  'var list = array<u32, 4>(); list[i] = 1u; var leading = Leading(); leading.list[i] = 1u;',
  'lanes[i] = vec2u(); quads[0][i] = 1u;',
  'if (wins(i) && atomicLoad(&marks[0]) == 0u) { atomicStore(&marks[0], 1u); }',
  'let c = select(0u, cells[min(i, 8u)], i < 9u);',
  'var n = 0u; bump(&n); let i = i; let root = pow(f32(i), 0.5);',
  '// Real(vec2u(), a & b), pow(10.0, 2.0)',
])('%s passes', (statements) => expect(inFunction(statements)).toEqual([]));

test.each([
  ['struct Corner { @location(0) @interpolate(flat) size: f32 }', ['flat, either']],
  ['struct Corner { @location(0) @interpolate(flat, either) size: f32 }', []],
  ['@vertex fn f() -> @builtin(position) vec4f { return vec4f(f32(cellAt(0u))); }', ['reads "cells"']],
  ['@fragment fn f() -> @location(0) vec4f { return vec4f(f32(cellAt(0u))); }', []],
  ['const ONE = bitcast<u32>(1.0);', ['in a const']],
])('%s gives %j', (source, causes) => {
  expect(findHazards(source, [INCLUDED]).map(({ message }) => message)).toEqual(
    causes.map((cause) => expect.stringContaining(cause)),
  );
});

test('the build refuses a hazard by its file, line and cure, knowing the structs that it includes', async () => {
  const folder = await mkdtemp(join(tmpdir(), 'pixelfold-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const file = join(folder, 'bad.wgsl');
  await writeFile(
    file,
    '#include "lib/float64.wgsl"\n\n// A comment.\nfn f(a: Real) -> Real {\n  return Real(a.digits, 0, a.negative & WIDE);\n}\n',
  );
  await expect(
    bundle({ entryPoints: [file], write: false, outdir: folder, logLevel: 'silent' }),
  ).rejects.toThrow(/bad\.wgsl:5:.*Metal.*Name it with let/);
});

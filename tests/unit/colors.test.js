import { expect, test, vi } from 'vitest';
import { categoryColors } from '../../src/core/color/category-colors.js';
import { colorKey, colormap } from '../../src/core/color/color.js';
import { CATALOG_NAMES, loadColors } from '../../src/core/color/named-colors.js';
import { checkInput } from '../../src/core/input.js';
import { OptionPath } from '../../src/core/options/schema.js';

const path = new OptionPath('invalid-step', 'shade');
const hex = (color) => Buffer.from(color.slice(0, 3)).toString('hex');

async function colorsOf(categories, given) {
  const key = given && colorKey.check(given, path);
  await loadColors({ key });
  return categoryColors(categories, key, 'shade').map(hex);
}

test.each([
  ['coolwarm', '3b4cc0', 'b40426'],
  ['RdYlBu_r', '313695', 'a50026'],
  ['bmy', '000c7c', 'fff123'],
  ['cet_bmy', '000c7c', 'fff123'],
  ['cet_fire_r', 'ffffff', '000000'],
  ['Viridis256', '440154', 'fde725'],
  ['Inferno256_r', 'fcffa4', '000004'],
  ['Category10_10', '1f77b4', '17becf'],
  ['set1', 'e41a1c', '999999'],
])('the map %s runs from %s to %s', async (name, first, last) => {
  const cmap = colormap.check(name, path);
  await loadColors({ cmap });
  expect([hex(cmap.ramp[0]), hex(cmap.ramp.at(-1))]).toEqual([first, last]);
});

test('every name is a key, and a CSS colour stays one', async () => {
  for (const name of CATALOG_NAMES.filter((each) => each !== 'gray'))
    expect((await colorsOf(['a', 'b', 'c'], name)).join('')).toHaveLength(18);
  expect(colormap.check('gray', path)).toEqual({ single: [128, 128, 128, 255] });
  expect(() => colorKey.check('Catgory20', path)).toThrow('Did you mean "Category20"?');
});

test('a palette colours categories in turn, and a map from end to end', async () => {
  expect(await colorsOf(['a', 'b', null], colorKey.fromText('Category20'))).toEqual([
    '1f77b4',
    'aec7e8',
    '969696',
  ]);
  expect(await colorsOf(['a', 'b', 'c'], 'bwr')).toEqual([
    '0000ff',
    expect.stringMatching(/^f.f.f.$/),
    'ff0000',
  ]);
  expect(await colorsOf(['a', 'b'], 'viridis')).toEqual(['440154', 'fde725']);
  expect(new Set(await colorsOf([...'abcdefghijklmno'], 'Set1')).size).toBe(15);
});

test('a key may name some categories, and the others avoid its colours', async () => {
  const categories = ['apple', 'cherry', 'pear'];
  const usual = await colorsOf([...categories, 'spare']);
  expect(await colorsOf(categories, { cherry: 'black' })).toEqual([usual[0], '000000', usual[2]]);
  expect(await colorsOf(categories, { pear: `#${usual[0]}` })).toEqual([usual[3], usual[1], usual[0]]);
  await expect(colorsOf(categories, { Pear: 'red' })).rejects.toThrow(/names none.*Did you mean "pear"/);
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  await colorsOf(categories, { pear: 'red', chery: 'blue' });
  expect(warn.mock.calls).toEqual([[expect.stringContaining('Did you mean "cherry"?')]]);
  warn.mockRestore();
});

test('a 2D array is a grid', () => {
  const rows = [[1, 2, null], Float32Array.of(4, 5, 6)];
  const data = Float64Array.of(1, 2, NaN, 4, 5, 6);
  expect(checkInput(rows)).toMatchObject({ kind: 'grid', width: 3, height: 2, yRange: [0, 2], data });
  expect(checkInput(rows).key).toBe(checkInput(rows).key);
  expect(checkInput({ kind: 'grid', data: rows, yRange: [9, 7] })).toMatchObject({ yRange: [9, 7], data });
  expect(checkInput([rows, rows])).toMatchObject([{ data }, { data }]);
  expect(() => checkInput([[1, 2], [3]])).toThrow('a row of 2 numbers');
  expect(() => checkInput([[1, 'a']])).toThrow('must be a number');
});

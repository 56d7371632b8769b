// Files that xarray, netCDF4, zarr and rasterio wrote, with tests/fixtures/grids.py.
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodeTimes } from '../../src/io/cf/times.js';
import { unwrapRows } from '../../src/io/cf/longitudes.js';
import { loadAny } from '../../src/io/load-any.js';
import { loadMesh, loadTable, openGrid } from '../../src/io/loaders.js';
import { gridBytes, gridPath, storeFiles } from '../support/grids.js';

const read = async (name, options) => (await openGrid(gridBytes(name))).read(options);
const cells = ({ data }) => Array.from(data, (value) => Number(value.toFixed(3)));
const text = (content) => new TextEncoder().encode(content);
const failure = (promise) =>
  promise.then(
    () => 'It did not fail.',
    ({ code, message }) => `${code} ${message}`,
  );

/** From the south-west, as a grid has them. */
const temperatures = (month, depth) =>
  [10, 20, 30].flatMap((lat) =>
    [200, 210, 220, 230].map((lon) =>
      lat === 30 && lon === 200 ? NaN : Number((100 * month + depth / 10 + lat / 10 + lon / 100).toFixed(3)),
    ),
  );

describe.each(['classic.nc', 'offset64.nc', 'hdf5.nc', 'v2.zarr.zip', 'v3.zarr.zip', 'shards.zarr.zip'])(
  '%s',
  (name) => {
    test('lists its variables, with their times and units', async () => {
      const { variables } = await openGrid(gridBytes(name));
      expect(variables.map((each) => each.name)).toEqual(['temp', 'east', 'north']);
      expect(variables[0]).toMatchObject({
        label: 'Sea temperature',
        unit: '°C',
        step: 'regrid',
        width: 4,
        height: 3,
      });
      expect(variables[0].dimensions).toMatchObject([
        { name: 'time', values: ['2020-01-01', '2020-02-01', '2020-03-01'].map((day) => new Date(day)) },
        { name: 'depth', unit: 'm', values: [Math.fround(0.1), 50] },
      ]);
    });

    test('gives a slice unpacked, with its descending latitudes turned round', async () => {
      const grid = await read(name, { variable: 'temp', select: 'time: 2020-03-01, depth: 50' });
      expect(grid).toMatchObject({ kind: 'grid', width: 4, height: 3, xRange: [195, 235], yRange: [5, 35] });
      expect(cells(grid)).toEqual(temperatures(3, 50));
      expect(grid.about).toMatchObject({ crs: { units: 'degrees' }, note: undefined });
    });

    test('gives several variables as named grids, whichever way their dimensions run', async () => {
      const { grids } = await read(name, { variable: 'east, north' });
      expect(cells(grids.east).slice(0, 5)).toEqual([200, 210, 220, 230, 200]);
      expect(cells(grids.north).slice(2, 6)).toEqual([10, 10, 20, 20]);
    });
  },
);

describe('select', () => {
  test.each([
    [{ time: new Date('2020-02-01'), depth: 0.1 }, 2, 0],
    [{ time: '2020-02', depth: { index: -1 } }, 2, 50],
    [{ time: { nearest: '2020-02-20T06:00' }, depth: { nearest: 30 } }, 3, 50],
    ['time: index 1, depth: nearest 3', 2, 0],
    ['time: 2020-03-01 00:00, depth: 0.1', 3, 0],
  ])('takes %j', async (select, month, depth) => {
    expect(cells(await read('classic.nc', { select }))).toEqual(temperatures(month, depth));
  });

  test('says what it chose where it was not told', async () => {
    expect((await read('classic.nc')).about.note).toBe('temp, time 2020-01-01, depth 0.1 m');
    expect((await read('classic.nc', { variable: 'east', select: 'depth: 50' })).about.note).toBeUndefined();
  });

  test.each([
    [{ variable: 'tmep' }, 'no variable "tmep" that can be drawn. Did you mean "temp"?'],
    [{ select: 'tmie: 1' }, 'no dimension "tmie"'],
    [{ select: 'depth: 40' }, 'depth has no value "40". It runs from 0.1 to 50, and the nearest is 50.'],
    [{ select: { time: 1 } }, 'For a position, write "time: index 0".'],
    [{ select: 'time: index 3' }, 'has the indexes 0 to 2'],
    [{ select: 'time: 2020-02-30' }, 'has no value "2020-02-30"'],
    [{ select: 'time: 2020' }, 'has 3 values for "2020"'],
    [{ select: 'time' }, 'select must be an object, or text such as'],
    [{ select: 'overview: 1' }, 'overview goes up to 0'],
  ])('refuses %j', async (options, message) => {
    const found = await failure(read('classic.nc', options));
    expect(found).toMatch(/^invalid-option /);
    expect(found).toContain(message);
  });
});

describe('CF', () => {
  const EVERYWHERE = ['missing', 'ranged', 'ranged_unpacked', 'capped', 'unwritten', 'unsigned', 'record'];

  test.each([
    ...EVERYWHERE.map((variable) => ['oddities3.nc', variable]),
    ...[...EVERYWHERE, 'big_endian', 'long', 'inner/nested'].map((variable) => ['oddities4.nc', variable]),
  ])('%s: %s', async (name, variable) => {
    const grid = await read(name, { variable, select: { step: 1 } });
    expect(cells(grid)).toEqual([1, 2, 3, 4, 5, NaN]);
    expect([...grid.x]).toEqual([0, 1, 4]);
    expect(grid.about.crs).toEqual({ name: 'km', units: 'other' });
    expect(/outside the valid range/.test(grid.about.note)).toBe(/ranged|capped/.test(variable));
  });

  test.each(['oddities3.nc', 'oddities4.nc'])(
    "%s selects by a model's calendar, and by names",
    async (name) => {
      const { variables } = await openGrid(gridBytes(name));
      const [{ values }] = variables.find((each) => each.name === 'by_model').dimensions;
      expect(values).toEqual(['2001-02-29', '2001-02-30', '2001-03-01T12:00']);
      expect(cells(await read(name, { select: 'model: 2001-02-30' }))[0]).toBe(1);
      expect(cells(await read(name, { select: 'name: three' }))[0]).toBe(1);
    },
  );

  test('times are those of cftime in every calendar', () => {
    for (const { units, calendar, counts, dates } of JSON.parse(readFileSync(gridPath('times.json')))) {
      const full = (time) =>
        time instanceof Date ? time.toISOString() : time + 'T00:00:00'.slice(time.length - 10);
      expect(
        decodeTimes(counts, units, calendar).map((time) => full(time).slice(0, 19)),
        `${units} ${calendar}`,
      ).toEqual(dates);
    }
  });

  test.each([
    ['months since 2000-01-01', 'standard'],
    ['hours since 0000-01-01', 'standard'],
    ['days since 2001-02-30', 'standard'],
    ['days since 1582-10-10', 'standard'],
    ['days since 2000-01-01 EST', 'standard'],
    ['days since 2000-01-01', 'martian'],
  ])('"%s" in the %s calendar gives no date', (units, calendar) => {
    expect(decodeTimes([1], units, calendar)).toBeUndefined();
  });

  test('a curved grid stays in one piece across the antimeridian', async () => {
    const grid = await read('curved.nc');
    expect([...grid.x.slice(4, 8)]).toEqual([171, 176, 181, 186]);
    expect([...grid.y.slice(4, 8)]).toEqual([5, 6, 7, 8]);
    expect(cells(grid).slice(4, 8)).toEqual([10, 11, 12, 13]);
  });

  test('no cell around a pole spans the map, wherever the pole is', () => {
    const place = fc.double({ min: -2, max: 9, noNaN: true });
    const isUnbroken = (poleX, poleY) => {
      const lons = new Float64Array(64).map(
        (_, i) => (Math.atan2((i >> 3) - poleY, (i & 7) - poleX) * 180) / Math.PI,
      );
      unwrapRows(lons, 8);
      return lons.every(
        (lon, i) => !(Math.abs(lon - lons[i + 8]) > 180 || (i % 8 < 7 && Math.abs(lon - lons[i + 1]) > 180)),
      );
    };
    fc.assert(fc.property(place, place, isUnbroken), { seed: 1 });
  });

  test('coordinates are found under other names than their dimensions', async () => {
    expect(await read('renamed.nc')).toMatchObject({ xRange: [5, 35], yRange: [45, 65] });
  });

  test('a UGRID mesh has values on its nodes or on its faces', async () => {
    const { vertices, triangles, about } = await read('ugrid.nc', { select: 'time: 1' });
    expect([...vertices.z]).toEqual([10, 12, 12, 10, 14]);
    expect([triangles.v0.length, triangles.v0[2], triangles.v1[2], triangles.v2[2]]).toEqual([3, 1, 4, 2]);
    expect(about.columns.z).toEqual({ label: 'level', unit: 'm' });
    expect([...(await read('ugrid.nc', { variable: 'roughness' })).triangles.z]).toEqual([7, 7, 9]);
  });
});

describe('Zarr', () => {
  test("a bare array in Fortran's order keeps its zeros", async () => {
    expect(cells(await read('bare.zarr.zip'))).toEqual([1, 2, 3, 4, 5, 0]);
  });

  const folder = async (change) => {
    const files = await storeFiles('v2.zarr');
    change(files);
    return openGrid(new Map([...files].map(([path, bytes]) => [`dropped/store/${path}`, new Blob([bytes])])));
  };
  const edited = (path, from, to) => (files) =>
    files.set(path, text(new TextDecoder().decode(files.get(path)).replace(from, to)));

  test('a chunk that is not there is empty', async () => {
    const file = await folder((files) => files.delete('temp/0.0.1.1'));
    expect(cells(await file.read())).toEqual(temperatures(1, 0).with(3, NaN));
  });

  test("Python's NaN is read, and a range in floats is one of unpacked values", async () => {
    const file = await folder(edited('temp/.zattrs', '{', '{"note": NaN, "valid_range": [0.0, 104.0],'));
    expect(cells(await file.read())).toEqual(temperatures(1, 0).map((value) => (value > 104 ? NaN : value)));
  });

  test.each([
    [edited('temp/.zarray', '"blosc"', '"bz2"'), 'needs the codec "numcodecs.bz2", which is not supported'],
    [edited('temp/.zarray', /"chunks": \[\s*3/, '"chunks": [2'), 'has 18 values, not 12'],
    [edited('temp/.zarray', '{', '<'), 'is a web page'],
    [(files) => files.set('temp/0.0.0.0', text('nonsense')), 'the Zarr file is damaged'],
  ])('a fault is named: %#', async (change, message) => {
    expect(await failure(folder(change).then((file) => file.read()))).toContain(message);
  });
});

describe('GeoTIFF', () => {
  test.each(['lzw', 'float', 'lerc', 'long', 'half', 'bits', 'masked', 'point'])('%s.tif', async (name) => {
    const grid = await read(`${name}.tif`);
    expect(grid).toMatchObject({
      xRange: [10, 16],
      yRange: [48, 50],
      about: { crs: { name: 'EPSG:4326', units: 'degrees' } },
    });
    expect(cells(grid)).toEqual([4, 5, NaN, 1, 2, 3]);
  });

  test('a big-endian file with a predictor and many strips', async () => {
    const expected = Array.from({ length: 600 }, (_, i) => 100 * (598 - (i & ~1) + (i & 1)));
    expect(cells(await read('big-endian.tif'))).toEqual(expected);
  });

  test('bytes that LERC could not compress', async () => {
    expect(cells(await read('lerc-bytes.tif')).slice(-16, -13)).toEqual([0, 167, 78]);
  });

  test('a tile that a sparse file leaves out has no data', async () => {
    expect(cells(await read('sparse.tif')).slice(15, 17)).toEqual([1, NaN]);
  });

  test('bands have their scales, labels and units', async () => {
    const rain = await read('bands.tif', { variable: 'band_1' });
    expect(cells(rain)).toEqual([12, 12.5, 13, 10.5, 11, 11.5]);
    expect(rain.about.columns.value).toEqual({ label: 'Rain & snow', unit: 'mm' });
    expect(cells(await read('bands.tif', { select: 'band: 2' }))).toEqual([8, 10, 12, 2, 4, 6]);
  });

  test.each(['rgb.tif', 'palette.tif'])('%s is a picture, clear where it has no data', async (name) => {
    const image = await read(name);
    expect([image.kind, ...image.data]).toEqual(['image', 255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 0, 0]);
  });

  test("JPEG's luma and chroma become red, green and blue", async () => {
    const { data } = await read('jpeg.tif');
    for (const [i, level] of [200, 100, 50, 255].entries()) expect(Math.abs(data[i] - level)).toBeLessThan(3);
    expect(cells(await read('jpeg.tif', { select: 'band: 2' }))[0]).toBe(data[1]);
  });

  test('a rotated file gives the corners of its cells', async () => {
    const grid = await read('rotated.tif');
    expect([...grid.x]).toEqual([0, 1, 2, 3, 1, 2, 3, 4, 2, 3, 4, 5]);
    expect([...grid.y]).toEqual([0, 1, 2, 3, -1, 0, 1, 2, -2, -1, 0, 1]);
    expect(cells(grid)).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

describe('text', () => {
  const HEAD = 'ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\nNODATA_value -9999\n';
  const ESRI = `${HEAD}1.5 2 3\n4 5 -9999\n`;

  test.each([
    ESRI,
    `\ufeff${ESRI.toUpperCase().replaceAll('\n', '\r\n')}\x1a`,
    ESRI.replace('xllcorner 10\nyllcorner 20', 'xllcenter 11\nyllcenter 21'),
    ESRI.replace('cellsize 2', 'dx\t2\ndy\t2'),
    `${HEAD}1,5 2\n3 4\n5 nan`,
  ])("Esri's grid: %#", async (content) => {
    const grid = await loadAny(text(content), {});
    expect(grid).toMatchObject({ xRange: [10, 16], yRange: [20, 24] });
    expect(cells(grid)).toEqual([4, 5, NaN, 1.5, 2, 3]);
  });

  test.each([
    [`${HEAD}1 2 3\n4 5`, 'gives 3 × 2 cells, but it has 5 values. It may have been cut short.'],
    [`${ESRI}7`, 'it has 7 values'],
    [`${HEAD}1 2 3\n4 x 6`, 'line 8 has "x"'],
    [ESRI.replace('cellsize 2\n', ''), 'header lacks cellsize'],
    ['{"width":2,"height":2,"values":[1,2,3]}', 'a grid of 2 × 2, but has 3 values'],
    ['{"width":1,"height":1,"values":["1"]}', 'value 0 of its grid is no number'],
    ['DSAA\n2 2\n0 1\n0 1\n', 'a Surfer grid, which is not supported'],
    ['CDF\x05\0\0\0\0', 'CDF-5'],
  ])('a fault is named: %#', async (content, message) => {
    expect(await failure(loadAny(text(content), {}))).toContain(message);
  });

  test("Vega's grid has its top row first, unless it says where it lies", async () => {
    const vega = (more) =>
      loadAny(text(JSON.stringify({ width: 2, height: 2, values: [1, 2, 3, null], ...more })), {});
    expect(await vega()).toMatchObject({ kind: 'grid', yRange: [0, 2], data: Float64Array.of(3, NaN, 1, 2) });
    expect(await vega({ scale: [2, -1], translate: [-180, 87] })).toMatchObject({
      xRange: [-180, -176],
      yRange: [85, 87],
    });
    expect(cells(await vega({ scale: 1 }))).toEqual([1, 2, 3, NaN]);
  });

  test.each([
    ['E6T 1 1 2 3 4 5 6 7', [[0, 2, 4]]],
    [
      'E8Q 1 1 2 3 4 5 6 7 8 7',
      [
        [0, 2, 4],
        [0, 4, 6],
      ],
    ],
    [
      'E9Q 1 1 2 3 4 5 6 7 8 9 7',
      [
        [0, 2, 4],
        [0, 4, 6],
      ],
    ],
  ])('%s goes through its corner nodes', async (element, corners) => {
    const nodes = Array.from({ length: 9 }, (_, i) => `ND ${i + 1} ${i} ${i * i} 0\n`).join('');
    const rows = (await loadMesh(text(`MESH2D\n${element}\n${nodes}`))).triangles.toArray();
    expect(rows.map(({ v0, v1, v2, material }) => [v0, v1, v2, material])).toEqual(
      corners.map((each) => [...each, 7]),
    );
  });
});

describe('any format', () => {
  test('it is a src by its content, as a Blob and gzipped too', async () => {
    for (const source of [
      new Blob([gridBytes('classic.nc')]),
      gzipSync(gridBytes('hdf5.nc')),
      new Blob([gridBytes('v3.zarr.zip')]),
    ])
      expect(cells(await loadAny(source, { select: 'time: index 1' }))).toEqual(temperatures(2, 0));
  });

  test('what is not supported is called that', async () => {
    expect(await failure(read('lzma.tif'))).toContain('LZMA compression, which is not supported');
    expect(await failure(read('oddities4.nc', { variable: 'zstd' }))).toContain(
      'Zstandard, which is not supported',
    );
    expect(await failure(openGrid(new Blob(['GRIB\0\0\0\x02'])))).toContain(
      'a GRIB file, which is not supported',
    );
    expect(await failure(loadTable(gridBytes('classic.nc')))).toContain('Open it with openGrid');
    expect(await failure(openGrid(new Blob(['x,y\n1,2'])))).toMatch(/^invalid-input .* no GeoTIFF/);
  });

  test.each(['classic.nc', 'hdf5.nc', 'lzw.tif', 'big-endian.tif', 'v3.zarr.zip'])(
    '%s cut short is refused',
    async (name) => {
      const bytes = gridBytes(name);
      const isRefused = async (length) =>
        /^bad-file /.test(await failure(loadAny(bytes.slice(0, length), {})));
      await fc.assert(fc.asyncProperty(fc.integer({ min: 8, max: bytes.length - 4 }), isRefused), {
        seed: 1,
        numRuns: 15,
      });
    },
  );
});

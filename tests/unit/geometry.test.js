// Each encoding of a geometry, and what files say of their CRS.
import * as arrow from 'apache-arrow';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { GeometryColumn, geometryColumnsOf } from '../../src/core/geometry/column.js';
import { crsOf } from '../../src/core/geometry/crs.js';
import { subset } from '../../src/core/table/computed.js';
import { toTable } from '../../src/core/table/table.js';
import { readDbf } from '../../src/io/geometry/dbf.js';
import { toDegreesFrom } from '../../src/io/geometry/projection.js';
import { WkbBuilder } from '../../src/io/geometry/wkb-column.js';
import { holds } from '../support/arbitraries.js';

function partsIn(table) {
  const parts = [];
  new GeometryColumn(table, 'geometry', 'test').forEachPart('lines', (row, rings, kind) =>
    parts.push([row, kind, ...rings.map((ring) => [...ring])]),
  );
  return parts;
}
const partsOf = (geometry) => partsIn(toTable({ geometry }));

const SQUARE = [0, 0, 4, 0, 4, 4, 0, 0];

describe('WKT', () => {
  test.each([
    ['point(1 2)', [[0, 'points', [1, 2]]]],
    ['SRID=4326;POINT(1 2 3)', [[0, 'points', [1, 2]]]],
    ['POINTM(-1e2 +.5 3)', [[0, 'points', [-100, 0.5]]]],
    ['LINESTRING ZM (1 2 3 4,\n\t5 6 7 8)', [[0, 'lines', [1, 2, 5, 6]]]],
    ['MULTIPOINT (1 2, EMPTY, (3 4))', [[0, 'points', [1, 2, 3, 4]]]],
    ['MULTIPOLYGON (EMPTY, ((0 0, 4 0, 4 4, 0 0)))', [[0, 'polygons', SQUARE]]],
    ['GEOMETRYCOLLECTION (POINT EMPTY, GEOMETRYCOLLECTION Z (POINT Z (1 2 3)))', [[0, 'points', [1, 2]]]],
    ['POLYGON Z EMPTY', []],
    ['{"type": "Point", "coordinates": [1, 2]}', [[0, 'points', [1, 2]]]],
  ])('%s', (text, parts) => expect(partsOf([text])).toEqual(parts));

  test.each([
    ['POINT (1,5 2,5)', 'has ",5 2,5)" where a number belongs'],
    ['POINT (1 2,5)', 'where ")" belongs'],
    ['POINT 1 2', 'where "(" belongs'],
    ['LINESTRING (1,5 2,5, 3,5 4,5)', 'where a number belongs'],
    ['POINT (1 2x)', 'where a number belongs'],
    ['POLYGON ((0 0, 4 0, 4 4', 'ends where "," or ")" belongs'],
    ['POINT (1 2) POINT (3 4)', 'where its end belongs'],
    ['CIRCULARSTRING (0 0, 1 1, 2 0)', 'curves are not drawn'],
    ['Paris', 'is not GeoJSON, WKT or WKB: "Paris"'],
  ])('%s is refused', (text, message) => expect(() => partsOf([text])).toThrow(message));

  test('collections nest only so deep', () => {
    expect(() => partsOf(['GEOMETRYCOLLECTION ('.repeat(70)])).toThrow('nested more than 64 deep');
  });

  test('rows must agree on their SRID', () => {
    expect(() => partsOf(['SRID=4326;POINT(1 2)', 'SRID=3857;POINT(1 2)'])).toThrow(
      'row 1 has the SRID 3857, but an earlier one has 4326',
    );
  });

  test('a column of places is not taken for it', () => {
    const table = toTable({ place: ['Point (Reyes)'], id: ['0100000000000000000a'], wkt: ['POINT (1 2)'] });
    expect(geometryColumnsOf(table)).toEqual(['wkt']);
  });
});

describe('WKB', () => {
  const ONE = '000000000000F03F';
  const TWO = '0000000000000040';
  const NAN = '000000000000F87F';

  test.each([
    ['little-endian', `0101000000${ONE}${TWO}`],
    ['big-endian', '00000000013FF00000000000004000000000000000'],
    ['with Z and M, by ISO', `01B90B0000${ONE}${TWO}${TWO}${TWO}`],
    ['with Z and an SRID, by PostGIS', `01010000A0E6100000${ONE}${TWO}${TWO}`],
    ['with M, by PostGIS', `0101000040${ONE}${TWO}${TWO}`],
    ['in a list of the other byte order', `0000000004000000020101000000${NAN}${NAN}0101000000${ONE}${TWO}`],
  ])('a point, %s, as bytes or as text', (_, hex) => {
    expect(partsOf([Buffer.from(hex, 'hex')])).toEqual([[0, 'points', [1, 2]]]);
    expect(partsOf([hex])).toEqual([[0, 'points', [1, 2]]]);
  });

  test.each([
    ['0102000000FFFFFF7F', 'cut short'],
    ['010800000000000000', 'is a CircularString'],
    [`000000000101000000${ONE}${TWO}`, 'bytes follow its end'],
    ['47500001', 'is not WKB'],
  ])('%s is refused', (hex, message) => expect(() => partsOf([Buffer.from(hex, 'hex')])).toThrow(message));

  test('what is written reads back, also from some of the rows', () => {
    const ring = (least, most) =>
      fc
        .array(fc.tuple(fc.double({ noNaN: true }), fc.double()), { minLength: least, maxLength: most })
        .map((positions) => Float64Array.from(positions.flat()));
    const part = fc.oneof(
      fc.record({ kind: fc.constant('points'), rings: fc.tuple(ring(1, 1)) }),
      fc.record({ kind: fc.constant('lines'), rings: fc.tuple(ring(2, 200)) }),
      fc.record({ kind: fc.constant('polygons'), rings: fc.array(ring(4, 9), { minLength: 1 }) }),
    );
    return holds(40, fc.array(fc.array(part, { maxLength: 3 }), { minLength: 1 }), (rows) => {
      const builder = new WkbBuilder(rows.length);
      rows.forEach((parts, row) => builder.set(row, parts));
      const table = toTable({ geometry: arrow.makeVector(builder.finish()) });
      const listed = (parts, row) =>
        parts.map(({ kind, rings }) => [row, kind, ...rings.map((each) => [...each])]);
      expect(partsIn(table)).toEqual(rows.flatMap(listed));
      expect(partsIn(subset(table, Uint32Array.of(rows.length - 1)))).toEqual(listed(rows.at(-1), 0));
    });
  });
});

describe('GeoArrow', () => {
  test('large and view columns', () => {
    const bytes = Buffer.from('0101000000000000000000F03F0000000000000040', 'hex');
    const vectors = [
      ...[new arrow.LargeBinary(), new arrow.BinaryView()].map((type) => [[null, bytes], type]),
      ...[new arrow.LargeUtf8(), new arrow.Utf8View()].map((type) => [[null, 'POINT (1.000 2.000)'], type]),
    ];
    for (const [values, type] of vectors)
      expect(partsOf(arrow.vectorFromArray(values, type))).toEqual([[1, 'points', [1, 2]]]);
  });

  test('a union in two batches, and a collection of its members', () => {
    const { type: point, data: points } = arrow.vectorFromArray([{ x: 1, y: 2 }]);
    const line = new arrow.List(new arrow.Field('vertices', point));
    const positions = [1, 3].map((x) => ({ x, y: x + 1 }));
    const lines = arrow.vectorFromArray([positions], line).data;
    const fields = [point, line, line].map((type, i) => new arrow.Field(`member ${i}`, type));
    const type = new arrow.DenseUnion([1, 2, 4], fields);
    const union = (...ids) =>
      arrow.makeData({
        type,
        length: ids.length,
        typeIds: Int8Array.from(ids),
        valueOffsets: new Int32Array(ids.length),
        children: [points[0], lines[0], lines[0]],
      });
    expect(partsOf(arrow.makeVector([union(2, 1), union(4)]))).toEqual([
      [0, 'lines', [1, 2, 3, 4]],
      [1, 'points', [1, 2]],
      [2, 'points', [1, 2, 3, 4]],
    ]);
    const collections = arrow.makeData({
      type: new arrow.List(new arrow.Field('geometries', type)),
      length: 2,
      valueOffsets: Int32Array.of(0, 0, 2),
      child: union(1, 2),
    });
    expect(partsOf(arrow.makeVector(collections))).toEqual([
      [1, 'points', [1, 2]],
      [1, 'lines', [1, 2, 3, 4]],
    ]);
  });

  test('a box may be empty, or cross the antimeridian', () => {
    const boxes = [
      { xmin: Infinity, ymin: Infinity, xmax: -Infinity, ymax: -Infinity },
      { xmin: 177, ymin: 0, xmax: -179, ymax: 1 },
    ];
    expect(partsOf(arrow.vectorFromArray(boxes))).toEqual([
      [1, 'polygons', [177, 0, 181, 0, 181, 1, 177, 1, 177, 0]],
    ]);
  });
});

describe('a CRS', () => {
  const geographic = (meridian, unit) => `GEOGCS["a",DATUM["b"],PRIMEM["c",${meridian}],UNIT["${unit}",1]]`;
  const degrees = { type: 'GeographicCRS', name: 'a', coordinate_system: { axis: [{ unit: 'degree' }] } };

  test.each([
    ['OGC:CRS84', 'degrees'],
    ['urn:ogc:def:crs:OGC:1.3:CRS84', 'degrees'],
    ['http://www.opengis.net/def/crs/EPSG/0/4326', 'degrees'],
    ['urn:ogc:def:crs:EPSG::3857', 'meters'],
    [32618, 'other'],
    ['EPSG:27700', undefined],
    [geographic(0, 'Degree'), 'degrees'],
    [geographic(2.337, 'Degree'), 'other'],
    [geographic(0, 'Grad'), 'other'],
    [`PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",${geographic(0, 'Degree')}]`, 'meters'],
    [`PROJCS["British_National_Grid",${geographic(0, 'Degree')}]`, 'other'],
    [{ type: 'BoundCRS', source_crs: degrees }, 'degrees'],
    [{ ...degrees, type: 'DerivedGeographicCRS' }, 'other'],
    [{ ...degrees, type: 'ProjectedCRS' }, 'other'],
  ])('%j is in %s', (stated, units) => expect(crsOf(stated).units).toBe(units));

  const projected = (projection) =>
    crsOf(
      'PROJCS["a",GEOGCS["b",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],PRIMEM["Greenwich",0],' +
        `UNIT["Degree",0.0174532925199433]],${projection},UNIT["Meter",1]]`,
    );

  test("ESRI's northern polar projection has the pole at its origin", () => {
    const polar = projected(
      'PROJECTION["Stereographic_North_Pole"],PARAMETER["Central_Meridian",-45],PARAMETER["Standard_Parallel_1",70]',
    );
    expect(toDegreesFrom(polar)([0, 0])[1]).toBeCloseTo(90, 9);
  });

  test('those that proj4 would misplace are refused', () => {
    const mirrored = projected('PROJECTION["Transverse_Mercator_South_Orientated"]');
    expect(() => toDegreesFrom(mirrored)).toThrow('its axes point west and south');
    expect(() => toDegreesFrom(crsOf(geographic(0, 'Grad')))).toThrow('not in degrees from Greenwich');
  });

  test('one that is only a code is told by the coordinates', () => {
    const unitsOf = (text) => new GeometryColumn(toTable({ geometry: [text] }), 'geometry', 'test').units;
    expect(unitsOf('SRID=4171;POINT(2 48)')).toBe('degrees');
    expect(unitsOf('SRID=27700;POINT(530000 180000)')).toBe('other');
    expect(unitsOf('SRID=0;POINT(530000 180000)')).toBeUndefined();
  });
});

describe('a .dbf file', () => {
  function dbf(type, records) {
    const header = Buffer.alloc(65);
    header.writeUInt32LE(records.length, 4);
    header.writeUInt16LE(65, 8);
    header.writeUInt16LE(records[0].length, 10);
    header.write('a', 32);
    header.write(type, 43);
    header[48] = records[0].length - 1;
    header[64] = 0x0d;
    return Buffer.concat([header, Buffer.from(records.join(''), 'latin1')]);
  }

  test('deleted records are left out, and long integers keep their digits', () => {
    const { table, rows } = readDbf(
      dbf('N', [' 9007199254740993', '*               1', ' ****************']),
    );
    expect([rows, [...table.getChild('a')]]).toEqual([
      [0, 2],
      [9007199254740993n, null],
    ]);
  });

  test('text in an encoding that nothing names is not taken for categories', () => {
    const bytes = dbf('C', [' Caf\xe9']);
    expect(() => toTable(readDbf(bytes).table).column('a').categories).toThrow('Set the option encoding');
    expect([...readDbf(bytes, 'ANSI 1252').table.getChild('a')]).toEqual(['Café']);
  });

  test('one that is cut short is refused', () => {
    expect(() => readDbf(dbf('C', [' abc']).subarray(0, -1))).toThrow('cut short');
  });
});

// What is asked of both an old and a current ClickHouse.
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { holds } from '../support/arbitraries.js';
import { engine, failure, pf } from '../support/node.js';
import { expectSame, lassoOf, plain, points, ROWS, VIEW, X, Y } from '../support/sources.js';
import { LIMITS } from './servers.js';

const TYPES = [
  'Int32',
  'Nullable(Float64)',
  'Float32',
  'Nullable(Float64)',
  'Nullable(String)',
  'Nullable(Int64)',
  'DateTime',
];

/** As RowBinary, since the server rounds floats that come as text. */
function binaryOf(row) {
  const packed = (Type, value) => Buffer.from(Type.of(value).buffer);
  return Object.values(ROWS).flatMap((values, i) => {
    const [value, type] = [values[row], TYPES[i]];
    const mark = type.startsWith('Nullable') ? [Buffer.of(Number(value === null))] : [];
    if (value === null) return mark;
    if (type.includes('String')) return [...mark, Buffer.of(Buffer.byteLength(value)), Buffer.from(value)];
    if (type.includes('Int64')) return [...mark, packed(BigInt64Array, BigInt(value))];
    return [
      ...mark,
      type === 'DateTime'
        ? packed(Uint32Array, value / 1000)
        : packed({ Int32: Int32Array, Float32: Float32Array }[type] ?? Float64Array, value),
    ];
  });
}

export const rowBinary = (rows) => Buffer.concat(rows.flatMap(binaryOf));

export const COLUMNS = Object.keys(ROWS).map(
  (name, i) => `\`${name.replace(/[\\`]/g, '\\$&')}\` ${TYPES[i]}`,
);

const NUMBERS = 'SELECT x, y FROM numbered';
/** For the overflow modes that NUMBERS would not meet, rows whose reading reaches the limit. */
const OVERFLOWING = {
  timeout: `${NUMBERS} WHERE NOT sleepEachRow(0.0005)`,
  sort: `${NUMBERS} ORDER BY y DESC, x LIMIT 9999`,
  distinct: NUMBERS.replace('SELECT', 'SELECT DISTINCT'),
  set: `${NUMBERS} WHERE n IN (SELECT n FROM numbered)`,
  join: `${NUMBERS} ANY INNER JOIN (SELECT n FROM numbered) AS other USING n`,
};

const total = ({ data }) => data.reduce((a, b) => a + b);

/** `open` gives a source of ROWS. */
export function itHoldsInEveryVersion({ url, ask }, open) {
  const XY = pf.points({ x: 'x', y: 'y' });
  const run = async (options, steps, view) =>
    engine.run(await pf.sqlSource({ clickhouse: url, ...options }), steps, view);
  const drawAs = (user, query = NUMBERS) =>
    run({ user, query }, [XY], { width: 100, height: 100, xRange: [0, 100], yRange: [0, 100] });

  beforeAll(async () => {
    await ask(
      'CREATE TABLE numbered (n UInt32, x UInt8, y UInt8) ENGINE = MergeTree ORDER BY n SETTINGS index_granularity = 100',
    );
    await ask('INSERT INTO numbered SELECT number, number % 100, intDiv(number, 100) FROM numbers(10000)');
  });

  describe.each(Object.keys(LIMITS))('a login whose %s limit would end a query in silence', (mode) => {
    test('gets an error', async () => {
      const outcome = await drawAs(`${mode}_free`, OVERFLOWING[mode]).then(total, ({ message }) => message);
      // Version 18 does not heed the limit on sorting, and gives every row.
      expect(String(outcome)).toMatch(mode === 'sort' ? /exceeded|^9999$/i : /exceeded/i);
    });

    test('or if it cannot change that, is told the cure', async () => {
      expect((await failure(drawAs(`${mode}_fixed`, OVERFLOWING[mode]))).message).toMatch(
        new RegExp(`may not set ${mode}_overflow_mode to throw.*readonly = 2`),
      );
    });
  });

  test('the mode "any" is an error too', async () =>
    expect((await failure(drawAs('any'))).message).toMatch(/exceeded/i));

  test('such modes do no harm below their limits, or without any', async () => {
    expect(total(await drawAs('unlimited'))).toBe(10_000);
    expect(total(await drawAs('read_free', `${NUMBERS} WHERE n < 500`))).toBe(500);
  });

  test('any polygon selects the rows that it does in a table', async () => {
    const source = await open();
    const corner = fc.tuple(fc.nat(22), fc.nat(22)).map((halves) => halves.map((half) => half / 2 - 0.5));
    await holds(8, fc.array(corner, { minLength: 25, maxLength: 70 }), (corners) =>
      expectSame(source, [pf.filter({ polygon: { x: X, y: Y, points: corners } }), points()], VIEW),
    );
  });

  test('a lasso of thousands of points suits any login, and a longer one a login that may ask for room', async () => {
    const reader = await open({ user: 'reader', password: 'sé:cret' });
    await expectSame(reader, [pf.filter(lassoOf(4000)), points()], VIEW);
    const steps = [pf.filter(lassoOf(12_000)), points()];
    await expectSame(await open(), steps, VIEW);
    expect((await failure(engine.run(reader, steps, VIEW))).message).toContain('may not set max_query_size');
  });

  test('groups that share a label are added up', async () => {
    const query = `SELECT number AS n, unhex(['FE', 'FF', '61'][number % 3 + 1]) AS text,
      reinterpretAsFloat64(reinterpretAsString(0x7FF8000000000000 + number % 2)) AS gap FROM numbers(6)`;
    const valuesBy = async (by, agg) =>
      plain(await run({ query, order: 'n' }, [pf.groupBy({ by, agg })])).value;
    expect(await valuesBy('text', pf.count())).toEqual([2, 4]);
    expect(await valuesBy('text', pf.variance('n'))).toEqual([2.25, 2.5]);
    expect(await valuesBy('text', pf.min('n'))).toEqual([2, 0]);
    expect(await valuesBy('text', pf.max('n'))).toEqual([5, 4]);
    expect((await failure(valuesBy('text', pf.last('n')))).message).toContain('share a label');
    expect(await valuesBy('gap', pf.count())).toEqual([6]);
  });

  test('UInt64 keeps its digits in rows, groups and filters', async () => {
    const query = 'SELECT toUInt64(0xFFFFFFFFFFFFFFFE + number % 2) AS id FROM numbers(3)';
    const id = 2n ** 64n - 2n;
    expect(plain(await run({ query }, [pf.filter({ values: { id: [`${id}`] } })])).id).toEqual([id, id]);
    expect(plain(await run({ query }, [pf.groupBy({ by: 'id' })])).value).toEqual([2, 1]);
  });

  test('dates, decimals and enums are read as what they stand for', async () => {
    await ask(
      "CREATE TABLE kinds (day Date, price Decimal(9, 2), size Enum8('small' = 1, 'big' = 2), list Array(UInt8)) ENGINE = Memory",
    );
    await ask("INSERT INTO kinds VALUES ('2024-02-29', 1.25, 'big', [1]), ('2024-03-02', 3.5, 'small', [])");
    const kinds = await pf.sqlSource({ clickhouse: url, query: 'SELECT * FROM kinds;' });
    const rows = await engine.run(kinds, [
      pf.filter({ ranges: { day: ['2024-02-28T12:00', '2024-03-01'] }, values: { size: ['big'] } }),
    ]);
    expect(plain(rows)).toEqual({
      day: [Date.UTC(2024, 1, 29)],
      price: [1.25],
      size: ['big'],
      list: ['[1]'],
    });
  });
}

// What must survive on the way from an input to a result.
import { Binary, Table, vectorFromArray } from 'apache-arrow';
import { expect, test, vi } from 'vitest';
import { engine, failure, pf } from '../support/node.js';

const column = (table, name) => [...table.getChild(name)];
const kept = pf.filter({ ranges: { x: [2, 2] } });

test('a filter keeps bytes as they are', async () => {
  const blob = vectorFromArray([Uint8Array.of(1), Uint8Array.of(0, 255, 7)], new Binary());
  const rows = await engine.run(new Table({ x: vectorFromArray([1, 2]), blob }), [kept]);
  expect(column(rows, 'blob')).toEqual([Uint8Array.of(0, 255, 7)]);
});

test('text in an unknown code page does not block a filter, and stays marked', async () => {
  const file = Buffer.from('x,city\n1,\xcc\xee\xf1\xea\xe2\xe0\n2,\xca\xe0\xe7\xe0\xed\xfc\n', 'latin1');
  const rows = await engine.run(await pf.loadTable(file), [kept]);
  expect(column(rows, 'x')).toEqual([2]);
  expect((await failure(engine.run(rows, [pf.groupBy({ by: 'city' })]))).message).toContain('encoding');
});

test('a misspelt file option is an error', async () => {
  const { message } = await failure(pf.loadTable(Buffer.from('a\n1\n'), { dateorder: 'dmy' }));
  expect(message).toBe('loadTable: has no option "dateorder". Did you mean "dateOrder"?');
});

test('a time without a zone is UTC in a range, and a day that does not exist is refused', async () => {
  vi.stubEnv('TZ', 'Asia/Tokyo');
  const draw = (xRange) =>
    engine.run({ x: [1], y: [1] }, [pf.points({ x: 'x', y: 'y' })], { width: 1, height: 1, xRange });
  const { xRange } = await draw(['2001-02', '2001-02-03 04:05']);
  vi.unstubAllEnvs();
  expect(xRange).toEqual([Date.UTC(2001, 1), Date.UTC(2001, 1, 3, 4, 5)]);
  expect((await failure(draw(['2001-02-01', '2001-02-30']))).code).toBe('invalid-view');
});

test('a live table that is emptied still lets a blank column take its type', async () => {
  const live = new pf.LiveTable([{ a: null }]);
  live.replace();
  live.append({ a: 'text' });
  expect(column(await engine.run(live, [pf.filter({})]), 'a')).toEqual(['text']);
});

test("a grid's own coordinates, and a pivot's categories, outlast steps on cells", async () => {
  const grid = { kind: 'grid', width: 2, height: 2, data: [1, 2, 3, 4], x: [10, 30], y: [50, 40] };
  const doubled = pf.arithmetic({ how: 'multiply', a: 'value', b: 2 });
  expect(await engine.run(grid, [doubled])).toMatchObject({ x: grid.x, y: grid.y });
  const cut = await engine.run(grid, [doubled, pf.slice({ y: 40 })]);
  expect([column(cut, 'x'), column(cut, 'value')]).toEqual([
    [10, 30],
    [6, 8],
  ]);
  const pivot = await engine.run({ a: ['p', 'q'], b: ['r', 'r'] }, [
    pf.pivot({ x: 'a', y: 'b' }),
    pf.normalize(),
  ]);
  expect(pivot).toMatchObject({ xCategories: ['p', 'q'], yCategories: ['r'] });
});

test('a gradient for each unit goes by the ranges, and refuses cells that may be uneven', async () => {
  const grid = { kind: 'grid', width: 3, height: 1, data: [0, 5, 10] };
  const steps = [pf.gradient({ per: 'unit', component: 'x' })];
  expect([...(await engine.run({ ...grid, xRange: [0, 30] }, steps)).data]).toEqual([0.5, 0.5, 0.5]);
  expect((await failure(engine.run({ ...grid, x: [0, 1, 9] }, steps))).message).toContain('per "unit" needs');
});

test('a slice along a time axis has times', async () => {
  const rows = { day: [new Date(0), new Date(4000)], y: [0, 1] };
  const cut = await engine.run(rows, [pf.points({ x: 'day', y: 'y' }), pf.slice({ y: 0.5 })], {
    width: 2,
    height: 1,
  });
  expect([String(cut.schema.fields[0].type), column(cut, 'x')]).toEqual([
    'Timestamp<MILLISECOND>',
    [1000, 3000],
  ]);
});

test('first and last of an interval go by time, also where the newest row comes first', async () => {
  const rows = { t: [13, 12, 12, 11, 2, 1], v: [6, 4, 5, 3, 2, 1] };
  const of = async (agg) =>
    column(await engine.run(rows, [pf.resample({ time: 't', column: 'v', every: 10, agg })]), 'v');
  expect([await of('first'), await of('last')]).toEqual([
    [1, 3],
    [2, 6],
  ]);
});

const SERIES = { x: Array.from({ length: 100 }, (_, i) => i), y: Array(100).fill(1) };

test('when counts the rows in view by a glyph that comes after it', async () => {
  const steps = [
    pf.when({ maxRows: 20, many: [pf.decimate({ x: 'x', maxRows: 5 })] }),
    pf.points({ x: 'x', y: 'y' }),
  ];
  const count = async (xRange) => (await engine.run(SERIES, steps, { width: 1, height: 1, xRange })).data[0];
  expect([await count([0, 99]), await count([0, 9])]).toEqual([5, 10]);
});

test('every nth row reaches beyond both ends of the view', async () => {
  const step = pf.downsample({ x: 'x', y: 'y', method: 'nth', maxRows: 5 });
  const places = column(await engine.run(SERIES, [step], { width: 9, height: 9, xRange: [10, 50] }), 'x');
  expect([places.length, places[0], places.at(-1)]).toEqual([5, 9, 51]);
});

test('thirty steps on the host can follow each other', async () => {
  const steps = Array(30).fill(pf.rolling({ column: 'y', window: 3, minPeriods: 1 }));
  expect(column(await engine.run(SERIES, steps), 'y')).toEqual(SERIES.y);
});

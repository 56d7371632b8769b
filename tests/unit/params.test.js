import { Signal, signal } from '@preact/signals-core';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { describe, expect, test, vi } from 'vitest';
import { isSignal } from '../../src/params/live.ts';
import { optionText } from '../../src/elements/controls/option-text.ts';
import { trackOf } from '../../src/elements/controls/track.ts';
import { batch, bind, derived, param, watch } from '../../src/params/index.ts';
import { reduction } from '../../src/steps/reductions/schema.ts';
import { holds } from '../support/arbitraries.js';

const COUNTRIES = { Europe: ['France', 'Spain'], Asia: ['India', 'Japan'] };
const path = (name) => fileURLToPath(new URL(name, import.meta.url));

/** One of everything. The country comes before the continent that it depends on. */
function makeAll() {
  const continent = param.choice('Europe', { choices: Object.keys(COUNTRIES) });
  return param.group({
    country: param.choice('Spain', { choices: derived(() => COUNTRIES[continent.value]) }),
    continent,
    size: param.number(0.5, { min: 0, max: 1, softMax: 0.6, label: 'Size', docs: 'How large.' }),
    count: param.integer(3, { min: 1 }),
    window: param.range([0, 1], { min: 0, max: 10 }),
    on: param.boolean(true),
    name: param.string('', { maxLength: 8, pattern: /^\D*$/ }),
    day: param.date('2001-01-01', { min: '2000-01-01' }),
    stay: param.dateRange(['2001-01-01', '2001-01-02']),
    agg: param.choice({ type: 'count' }, { choices: [{ type: 'count' }, { type: 'mean', column: 'delay' }] }),
    release: param.choice(new Date('2001'), { choices: [new Date('2001'), new Date('2002')] }),
    tags: param.multiChoice([], { choices: ['a', 'b', 'c'] }),
    breaks: param.list([], { item: param.date('2001-01-01'), maxLength: 3 }),
    style: param.group({
      fill: param.color('red'),
      limit: param.number(1, {
        nullable: true,
        validate: (value) => (value === 13 ? 'it is unlucky.' : undefined),
      }),
    }),
    version: param.string('1.0', { constant: true }),
    go: param.action(),
  });
}

function failure(action) {
  try {
    action();
  } catch ({ name, code, message }) {
    return { name, code, message };
  }
  return { message: 'It did not fail.' };
}

describe('values', () => {
  test('parameters, groups, actions and derived values are all signals', () => {
    const all = makeAll();
    for (const each of [all, all.size, all.name, all.go, derived(() => 1), bind(Math.abs, all.size)]) {
      expect(each).toBeInstanceOf(Signal);
      expect(isSignal(each)).toBe(true);
    }
    const seen = [];
    all.size.subscribe((value) => seen.push(value));
    all.size.value = 0.9;
    expect([seen, all.size.peek(), JSON.stringify(all.style)]).toEqual([
      [0.5, 0.9],
      0.9,
      '{"fill":"red","limit":1}',
    ]);
  });

  test.each([
    ['size', 2, 'size must be a number from 0 to 1, not 2.'],
    ['size', NaN, 'size must be a number from 0 to 1, not NaN.'],
    ['size', '0.5', 'size must be a number from 0 to 1, not "0.5".'],
    ['size', null, 'size must be a number from 0 to 1, not null.'],
    ['count', 1.5, 'count must be a whole number of at least 1, not 1.5.'],
    ['window', [3, 2], 'window must be in order, the lower end first, not [3,2].'],
    ['window', [3, 11], 'window[1] must be a number from 0 to 10, not 11.'],
    ['on', 1, 'on must be true or false, not 1.'],
    ['name', 'R2', 'name must be text that matches /^\\D*$/, not "R2".'],
    ['name', 'far too long', 'name must be at most 8 characters long, not "far too long".'],
    ['day', '2001-02-30', 'day must be a date such as "2001-02-03", not "2001-02-30".'],
    ['day', new Date(NaN), 'day must be a valid date, not Invalid Date.'],
    ['day', new Date(0), 'day must be 2000-01-01 or later, not "1970-01-01".'],
    ['country', 'Spian', 'country cannot be "Spian". Did you mean "Spain"?'],
    ['country', 'Japan', 'country cannot be "Japan". Choose from "France", "Spain".'],
    ['tags', ['a', 'a'], 'tags holds "a" twice.'],
    ['tags', ['a', 'x'], 'tags[1] cannot be "x". Choose from "a", "b", "c".'],
    ['breaks', [0, 'soon'], 'breaks[1] must be a date such as "2001-02-03", not "soon".'],
    ['style.fill', 'rde', 'style.fill must be a CSS colour, not "rde".'],
    ['style.limit', 13, 'style.limit cannot be 13: it is unlucky.'],
    ['style', { fil: 'blue' }, 'style has no member "fil". Did you mean "fill"?'],
    ['version', '2', 'version is constant, so it cannot become "2". Leave it at "1.0".'],
    ['go', 1, 'go is an action, and takes no value. Call its run().'],
  ])('%s refuses %j, and keeps its value', (names, value, message) => {
    const all = makeAll();
    const changed = vi.fn();
    watch(all, changed);
    const parameter = names.split('.').reduce((group, name) => group[name], all);
    expect(failure(() => (parameter.value = value))).toEqual({
      name: 'PixelfoldError',
      code: 'invalid-option',
      message: `parameter: ${message}`,
    });
    expect(all.value).toEqual(makeAll().value);
    expect(changed).not.toHaveBeenCalled();
  });

  test.each([
    [() => param.number(5, { max: 1 }), 'param.number: its value must be a number of at most 1, not 5.'],
    [() => param.number(1, { mni: 0 }), 'param.number: has no option "mni". Did you mean "min"?'],
    [() => param.number(1, { min: 2, max: 0 }), 'param.number: max must be at least min, not 0.'],
    [() => param.integer(1, { step: 0 }), 'param.integer: step must be above 0, not 0.'],
    [() => param.choice('a'), 'param.choice: choices is required.'],
    [() => param.choice(1, { choices: [1, NaN] }), 'choices[1] must be a value that JSON can hold, not NaN.'],
    [() => param.list([], { item: param.group({}) }), 'item cannot be a group or an action.'],
    [() => param.group({ a: 1 }), 'param.group: a must be a parameter, such as param.number(1), not 1.'],
    [() => param.group({ value: param.number(1) }), 'a member cannot be named "value".'],
    [
      () => watch(3, () => {}),
      'watch: its first argument must be a parameter, a derived value or a function',
    ],
  ])('a wrong declaration is refused: %#', (make, message) => expect(make).toThrow(message));

  test('a value cannot be changed behind its back, and a member cannot be replaced', () => {
    const { window, day, ...rest } = makeAll();
    const [ends, date] = [[1, 2], new Date('2005-01-01')];
    window.value = ends;
    day.value = date;
    ends[0] = 99;
    date.setTime(0);
    expect([window.value, day.value]).toEqual([[1, 2], new Date('2005-01-01')]);
    expect(() => window.value.push(3)).toThrow(TypeError);
    expect(() => (rest.style.limit = 3)).toThrow(TypeError);
  });

  test('members may be named like the signals library’s own short fields', () => {
    const names = [...Object.keys(signal(0)), 'h', 'label', 'type'];
    const group = param.group(Object.fromEntries(names.map((name) => [name, param.number(0)])));
    const seen = [];
    group.subscribe(({ h, v }) => seen.push(h + v));
    param.update(group, { h: 1, v: 2 });
    expect([Object.keys(group), seen]).toEqual([names, [0, 3]]);
  });

  test('times without a zone are in UTC', () => {
    const times = ['2001-02-03T04:05', '2001-02-03 04:05:00', '2001-02-03T06:05+02:00', 981173100000];
    for (const time of times) expect(param.date(time).value.toISOString()).toBe('2001-02-03T04:05:00.000Z');
  });

  test('an action counts its runs, and a constant group locks its members', () => {
    const locked = param.boolean(false);
    const group = param.group(
      { go: param.action(() => 'done'), size: param.number(1) },
      { constant: locked },
    );
    expect([group.go.run(), group.go.value]).toEqual(['done', 1]);
    locked.value = true;
    expect(() => group.go.run()).toThrow('go is constant, so it cannot run.');
    expect(() => (group.size.value = 2)).toThrow('size is constant');
  });

  test('reset goes back to the first values', () => {
    const all = makeAll();
    param.update(all, { continent: 'Asia', style: { limit: null } });
    param.reset(all);
    expect(all.value).toEqual(makeAll().value);
  });
});

describe('limits that move', () => {
  test('a country follows its continent, and nobody sees a pair that cannot be', () => {
    const all = makeAll();
    const seen = [];
    watch(
      () => `${all.continent.value} ${all.country.value}`,
      (pair) => seen.push(pair),
    );
    all.continent.value = 'Asia';
    all.continent.value = 'Europe';
    expect(seen).toEqual(['Asia India', 'Europe France']);
  });

  test('a value that a bound has moved stays when the bound grows again', () => {
    const last = signal(9);
    const frame = param.integer(7, { min: 0, max: last });
    last.value = -1;
    last.value = 20;
    expect([frame.value, param.describe(frame).max]).toEqual([0, 20]);
  });

  test('configure moves each type to the nearest value', () => {
    const all = makeAll();
    param.update(all, { window: [2, 8], tags: ['a', 'c'], breaks: [0, 1, 2], name: 'abc' });
    param.configure(all.window, { max: 5 });
    param.configure(all.tags, { choices: ['c', 'd'] });
    param.configure(all.breaks, { maxLength: 1 });
    param.configure(all.day, { min: '2010-01-01' });
    param.configure(all.name, { maxLength: 2 });
    expect(all.value).toMatchObject({
      window: [2, 5],
      tags: ['c'],
      breaks: [new Date(0)],
      day: new Date('2010'),
      name: 'ab',
    });
    const optional = param.choice('a', { choices: ['a'], nullable: true });
    param.configure(optional, { choices: ['b'] });
    expect(optional.value).toBe(null);
  });

  test('wrong settings change nothing, even if they go in a circle', () => {
    const low = param.number(1, { label: 'Low' });
    const high = param.number(2, { min: low });
    expect(() => param.configure(low, { min: 5, max: 4 })).toThrow('max must be at least min');
    expect(() => param.configure(low, { max: high })).toThrow(
      'Low has settings that depend on its own value.',
    );
    low.value = 3;
    expect([low.value, high.value]).toEqual([3, 3]);
  });

  test('whatever is done, a number behaves as a plain model of it does', () => {
    const small = fc.integer({ min: -9, max: 9 });
    const moves = fc.array(fc.tuple(fc.constantFrom('set', 'min', 'max'), small), { maxLength: 30 });
    return holds(200, moves, async (moves) => {
      const bounds = { min: signal(-5), max: signal(5) };
      const number = param.integer(0, bounds);
      const model = { min: -5, max: 5, value: 0, seen: [] };
      const seen = [];
      watch(number, (value, old) => seen.push([value, old]));
      for (const [move, to] of moves) {
        const old = model.value;
        if (move === 'set') {
          const fits = to >= model.min && to <= Math.max(model.min, model.max);
          expect(failure(() => (number.value = to)).code).toBe(fits ? undefined : 'invalid-option');
          if (fits) model.value = to;
        } else {
          bounds[move].value = model[move] = to;
          model.value = Math.max(model.min, Math.min(model.max, old));
        }
        if (model.value !== old) model.seen.push([model.value, old]);
        expect(number.value).toBe(model.value);
      }
      expect(seen).toEqual(model.seen);
    });
  });
});

describe('following changes', () => {
  test('watch gives new and old values, ignores equal ones, and stops', () => {
    const { window, size } = makeAll();
    const changed = vi.fn(() => size.value);
    const stop = watch(window, changed, { immediate: true });
    window.value = [0, 1];
    size.value = 0;
    window.value = [0, 2];
    stop();
    window.value = [0, 3];
    expect(changed.mock.calls).toEqual([
      [[0, 1], undefined],
      [
        [0, 2],
        [0, 1],
      ],
    ]);
  });

  test('bind passes current values, and computes only when it must', () => {
    const { size, style, count } = makeAll();
    const compute = vi.fn((a, { limit }, c) => a + limit + c);
    const total = bind(compute, size, style, 10);
    count.value = 9;
    expect([total.value, total.value]).toEqual([11.5, 11.5]);
    style.limit.value = 2;
    expect([total.value, compute.mock.calls.length]).toEqual([12.5, 2]);
  });

  test('a batch is seen once, or not at all', () => {
    const all = makeAll();
    const changed = vi.fn();
    watch(all, changed);
    const failing = () => {
      all.continent.value = 'Asia';
      all.window.value = [4, 5];
      param.configure(all.size, { max: 0.1 });
      expect(all.value).toMatchObject({ country: 'India', size: 0.1 });
      all.count.value = 0;
    };
    expect(() => batch(failing)).toThrow('count must be');
    expect(changed).not.toHaveBeenCalled();
    expect(all.value).toEqual(makeAll().value);
    batch(() => {
      all.size.value = 1;
      expect(() => batch(failing)).toThrow('count must be');
      all.on.value = false;
    });
    expect(changed).toHaveBeenCalledOnce();
    expect(all.value).toEqual({ ...makeAll().value, size: 1, on: false });
  });
});

describe('JSON', () => {
  const dates = fc.date({ min: new Date('2000'), noInvalidDate: true });
  const pairOf = (each) => fc.tuple(each, each).map((ends) => ends.sort((a, b) => a - b));
  const doubles = (min, max) => fc.double({ min, max, noNaN: true });
  const changes = fc
    .record({
      place: fc.constantFrom(
        ...Object.entries(COUNTRIES).flatMap(([continent, all]) =>
          all.map((country) => ({ country, continent })),
        ),
      ),
      size: doubles(-0, 1),
      count: fc.integer({ min: 1 }),
      window: pairOf(doubles(0, 10)),
      name: fc.string({ unit: 'binary', maxLength: 8 }).filter((text) => !/\d/.test(text)),
      day: dates,
      stay: pairOf(fc.date({ noInvalidDate: true })),
      release: fc.constantFrom(new Date('2001'), new Date('2002')),
      tags: fc.shuffledSubarray(['a', 'b', 'c']),
      breaks: fc.array(dates, { maxLength: 3 }),
      style: fc.record({ limit: fc.option(doubles(-1e300, 12)) }),
    })
    .map(({ place, ...rest }) => ({ ...place, ...rest }));

  test('any values come back from their text as they were', () =>
    holds(150, changes, async (values) => {
      const [source, target] = [makeAll(), makeAll()];
      param.update(source, values);
      param.load(target, JSON.stringify(param.save(source)));
      expect(target.value).toStrictEqual(source.value);
      expect([target.day.value, target.country.value]).toEqual([values.day, values.country]);
    }));

  test('one wrong value among any others loads nothing', () =>
    holds(100, changes, fc.nat(), async (values, pick) => {
      const [source, target] = [makeAll(), makeAll()];
      param.update(source, values);
      const saved = param.save(source);
      const names = Object.keys(saved.values);
      const wrong = names[pick % names.length];
      saved.values[wrong] = [[]];
      expect(failure(() => param.load(target, saved)).code).toBe('invalid-option');
      expect(target.value).toEqual(makeAll().value);
    }));

  test('version 1 loads, and is what is written', () => {
    const text = readFileSync(path('../fixtures/params-v1.json'), 'utf8');
    const all = makeAll();
    param.load(all, text);
    expect(all.value).toMatchObject({
      country: 'Japan',
      day: new Date('2001-02-03T04:05:06.007Z'),
      release: new Date('2002'),
      breaks: [new Date('2001-06-01')],
      style: { limit: null },
    });
    expect(param.save(all)).toEqual(JSON.parse(text));
  });

  test('other formats and newer versions are refused, and unknown names unless told', () => {
    const all = makeAll();
    const saved = { ...param.save(all), values: { gone: 1, size: 1 } };
    expect(failure(() => param.load(all, { ...saved, version: 2 }))).toMatchObject({
      code: 'bad-file',
      message: 'param.load: this was saved as version 2, but only 1 is known. Update Pixelfold.',
    });
    for (const wrong of ['{', null, { size: 1 }, { ...saved, version: '1' }])
      expect(failure(() => param.load(all, wrong)).code).toBe('bad-file');
    expect(() => param.load(all, saved)).toThrow('has no member "gone"');
    expect(all.size.value).toBe(0.5);
    param.load(all, saved, { ignoreUnknown: true });
    expect(all.size.value).toBe(1);
  });

  test('the schema describes the values under the current settings', () => {
    const all = makeAll();
    all.continent.value = 'Asia';
    const { properties, ...rest } = param.jsonSchema(all);
    expect(rest).toEqual({
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      additionalProperties: false,
    });
    expect(Object.keys(properties)).toEqual(Object.keys(all.value));
    expect(properties).toMatchObject({
      size: {
        title: 'Size',
        description: 'How large.',
        type: 'number',
        minimum: 0,
        maximum: 1,
        default: 0.5,
      },
      country: { enum: ['India', 'Japan'], default: 'India' },
      name: { pattern: '^\\D*$', maxLength: 8 },
      window: { items: { maximum: 10 }, minItems: 2, maxItems: 2 },
      breaks: { items: { type: 'string', format: 'date-time' }, maxItems: 3 },
      style: { properties: { limit: { anyOf: [{ type: 'number' }, { type: 'null' }] } } },
      version: { readOnly: true },
    });
  });
});

describe('what controls work out', () => {
  const stopsOf = (field) => {
    const track = trackOf(field);
    return Array.from({ length: track.last + 1 }, (_, stop) => track.valueAt(stop));
  };

  test('stops are round, reach the end, and follow the calendar', () => {
    expect(stopsOf({ type: 'number', min: 0, max: 0.45, step: 0.1 })).toEqual([0, 0.1, 0.2, 0.3, 0.4, 0.45]);
    const months = stopsOf({
      type: 'date',
      min: Date.UTC(2000, 0, 31),
      max: Date.UTC(2000, 3, 2),
      step: 'month',
    });
    expect(months).toEqual(
      ['2000-01-31', '2000-02-29', '2000-03-31', '2000-04-02'].map((day) => new Date(day)),
    );
  });

  test('each stop is found again from its value, so a player never sticks', () => {
    const numbers = fc
      .tuple(fc.double({ min: -1e6, max: 1e6, noNaN: true }), fc.double({ min: 1e-3, max: 1e4, noNaN: true }))
      .map(([min, span]) => ({ type: 'number', min, max: min + span }));
    const dates = fc
      .tuple(
        fc.integer({ min: -1e12, max: 2e12 }),
        fc.integer({ min: 0, max: 1e11 }),
        fc.constantFrom('week', 'month', 'year'),
      )
      .map(([min, span, step]) => ({ type: 'date', min, max: min + span, step }));
    return holds(200, fc.oneof(numbers, dates), async (field) => {
      const [track, stops] = [trackOf(field), stopsOf(field)];
      expect(stops.map(track.stopOf)).toEqual(stops.map((_, stop) => stop));
      expect(stops.every((value) => value >= field.min && value <= field.max)).toBe(true);
    });
  });

  test('a reduction is shown as a call where one says it all', () => {
    for (const text of ['count()', 'maxN(delay, 3)', 'by(origin, where(max("delay (min)"), distance))'])
      expect(optionText(reduction, reduction.fromText(text), null)).toBe(text);
    const modulo = { type: 'by', column: 'hour', modulo: 3 };
    expect(optionText(reduction, modulo, null)).toBe(JSON.stringify(modulo));
  });
});

test('the types follow from the declarations', () => {
  const { config } = ts.readConfigFile(path('../../tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, path('../..'));
  const program = ts.createProgram([path('param-types.ts'), path('../../src/imports.d.ts')], options);
  // Only this file: `npm run typecheck` checks the source.
  const diagnostics = ts.getPreEmitDiagnostics(program, program.getSourceFile(path('param-types.ts')));
  const describeFault = ({ file, start, messageText }) =>
    `${file?.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
  expect(diagnostics.map(describeFault)).toEqual([]);
});

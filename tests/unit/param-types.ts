// Never run: params.test.js checks that it compiles.
import type { ReadonlySignal, Signal } from '@preact/signals-core';
import { bind, derived, param, watch, type AnyParam, type Param } from '../../src/params/index.js';

type Equal<A, B> = [A, B] extends [B, A] ? true : false;
declare function exactly<Expected>(): <T>(
  value: T,
  ...wrong: Equal<T, Expected> extends true ? [] : [never]
) => void;

const how = param.choice('log', { choices: ['log', 'linear'], format: (each) => each.toUpperCase() });
const names = derived(() => ['a', 'b']);
const all = param.group({
  how,
  name: param.choice('a', { choices: names }),
  maybe: param.choice(null, { choices: [1, 2], nullable: true }),
  tags: param.multiChoice(['a'], { choices: ['a', 'b'] }),
  days: param.list([], { item: param.date('2001-01-01') }),
  style: param.group({
    size: param.number(1, { max: derived(() => 3) }),
    limit: param.number(null, { nullable: true }),
    window: param.range([0, 1]),
  }),
  go: param.action(async () => 1),
});

exactly<'log' | 'linear'>()(all.how.value);
exactly<string>()(all.name.value);
exactly<1 | 2 | null>()(all.maybe.value);
exactly<readonly ('a' | 'b')[]>()(all.value.tags);
exactly<readonly Date[]>()(all.days.value);
exactly<number>()(all.value.style.size);
exactly<number | null>()(all.style.limit.value);
exactly<readonly [number, number]>()(all.style.window.value);
exactly<Promise<number>>()(all.go.run());
exactly<string>()(bind((size, unit) => size.toFixed() + unit, all.style.size, 'px').value);
watch(all.style.size, (_, old) => exactly<number>()(old));
watch(all.style.size, (_, old) => exactly<number | undefined>()(old), { immediate: true });

export const size: Param<number> & Signal<number> = all.style.size;
export const style: ReadonlySignal<{ size: number }> = all.style;
export const anything: AnyParam[] = [all, how, all.go];
param.update(all, { how: 'linear', style: { limit: null } });
param.configure(all.style.size, { max: all.style.size, label: 'Size' });
param.configure(all.name, { choices: ['c'] });
param.load(all, param.save(all));

// @ts-expect-error: no such choice
param.choice('lgo', { choices: ['log', 'linear'] });
// @ts-expect-error: not nullable
param.number(null);
// @ts-expect-error: no such setting
param.number(1, { mni: 0 });
// @ts-expect-error: a number has no choices
param.configure(all.style.size, { choices: [] });
// @ts-expect-error: a size is a number
param.update(all, { style: { size: 'big' } });
// @ts-expect-error: an action has no value in its group
void all.value.go;
// @ts-expect-error: members are not replaced
all.how = how;
// @ts-expect-error: derived values are read-only
names.value = [];

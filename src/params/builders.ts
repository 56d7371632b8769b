// One function for each type of parameter.
import { ActionModel } from './action-model.js';
import { GroupModel } from './group-model.js';
import { Handle } from './handle.js';
import { choiceRules, multiChoiceRules } from './rules/choices.js';
import { dateRules } from './rules/dates.js';
import { listRules } from './rules/lists.js';
import { numberRules } from './rules/numbers.js';
import { rangeRules } from './rules/ranges.js';
import { booleanRules, colorRules, stringRules } from './rules/simple.js';
import type { Rules } from './rules/rules.js';
import type {
  Action,
  AnyParam,
  ChoiceSettings,
  CommonSettings,
  DateSettings,
  Derived,
  Group,
  GroupSettings,
  ListSettings,
  LiveSettings,
  Members,
  NumberSettings,
  Param,
  ParamType,
  StringSettings,
  Time,
  Values,
  ValueSettings,
} from './types.js';
import { ValueModel } from './value-model.js';

type Pair<T> = readonly [from: T, to: T];
type Choices<Choice> = { choices: readonly Choice[] | Derived<readonly Choice[]> };
type Nothing<Nullable extends boolean> = Nullable extends true ? null : never;

type Builder<Given, T, Settings> = <Nullable extends boolean = false>(
  value: Given | NoInfer<Nothing<Nullable>>,
  settings?: LiveSettings<Settings> & { nullable?: Nullable },
) => Param<T | Nothing<NoInfer<Nullable>>, Settings>;

/** Each builder's declared type says what `T` and `Settings` are. Its rules check them at run time. */
const builder =
  (type: ParamType, rules: Rules) =>
  <T, Settings>(value: unknown, settings?: unknown): Param<T, Settings> =>
    new Handle(new ValueModel(type, rules, value, settings));

export const number: Builder<number, number, NumberSettings> = builder('number', numberRules(false));

export const integer: Builder<number, number, NumberSettings> = builder('integer', numberRules(true));

/** Two numbers in order. */
export const range: Builder<Pair<number>, Pair<number>, NumberSettings<Pair<number>>> = builder(
  'range',
  rangeRules(numberRules(false)),
);

export const boolean: (
  value: boolean,
  settings?: LiveSettings<ValueSettings<boolean>>,
) => Param<boolean, ValueSettings<boolean>> = builder('boolean', booleanRules);

export const string: Builder<string, string, StringSettings> = builder('string', stringRules);

/** A CSS colour. */
export const color: Builder<string, string, ValueSettings<string>> = builder('color', colorRules);

export const date: Builder<Time, Date, DateSettings> = builder('date', dateRules);

/** Two dates in order. */
export const dateRange: Builder<Pair<Time>, Pair<Date>, DateSettings<Pair<Date>>> = builder(
  'dateRange',
  rangeRules(dateRules),
);

/** One of `choices`, which may be any values that JSON can hold, or Dates. */
export const choice: <const Choice, Nullable extends boolean = false>(
  value: NoInfer<Choice | Nothing<Nullable>>,
  settings: LiveSettings<ChoiceSettings<NoInfer<Choice>>> & Choices<Choice> & { nullable?: Nullable },
) => Param<NoInfer<Choice | Nothing<Nullable>>, ChoiceSettings<NoInfer<Choice>>> = builder(
  'choice',
  choiceRules,
);

/** Any number of `choices`. */
export const multiChoice: <const Choice>(
  value: readonly NoInfer<Choice>[],
  settings: LiveSettings<NoInfer<ChoiceSettings<Choice, readonly Choice[]>>> & Choices<Choice>,
) => NoInfer<Param<readonly Choice[], ChoiceSettings<Choice, readonly Choice[]>>> = builder(
  'multiChoice',
  multiChoiceRules,
);

/** Values that each follow the rules of `item`, whose own value is what a new one starts as. */
export const list: <Item>(
  value: readonly NoInfer<Item>[],
  settings: LiveSettings<ListSettings<NoInfer<Item>>> & { item: AnyParam<Item> },
) => Param<readonly Item[], ListSettings<Item>> = builder('list', listRules);

/** A button. Without a function it only counts its runs. */
export function action<Result = void>(
  act?: () => Result,
  settings?: LiveSettings<CommonSettings>,
): Action<Result> {
  const model = new ActionModel(act, settings);
  return Object.assign(new Handle<number, CommonSettings>(model), { run: () => model.run() as Result });
}

export function group<M extends Members>(members: M, settings?: LiveSettings<GroupSettings>): Group<M> {
  const handle: Param<Values<M>, GroupSettings> = new Handle(new GroupModel(members, settings));
  // Read-only, so that `style.alpha = 3`, with `.value` forgotten, throws rather than drops the parameter.
  for (const [name, value] of Object.entries(members))
    Object.defineProperty(handle, name, { value, enumerable: true, writable: false });
  return handle as Group<M>;
}

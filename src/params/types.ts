// The types that users see.
import type { ReadonlySignal, Signal } from '@preact/signals-core';

/** Never set: it tells parameters from other signals, and carries the type of their settings. */
export declare const settingsType: unique symbol;
/** Never set: it carries the types of a group's members. */
declare const membersType: unique symbol;

export type Derived<T> = ReadonlySignal<T>;

/** Each setting may be a parameter or a derived value, which it then follows. */
export type LiveSettings<Settings> = {
  [Name in keyof Settings]: Settings[Name] | ReadonlySignal<Settings[Name]>;
};

/** Any parameter, action or group. */
export interface AnyParam<T = unknown, Settings = unknown> extends ReadonlySignal<T> {
  readonly [settingsType]: Settings;
}

export interface Param<T, Settings = unknown> extends Signal<T> {
  readonly [settingsType]: Settings;
}

/** Its value is the number of times that it has run. */
export interface Action<Result = unknown> extends AnyParam<number, CommonSettings> {
  run(): Result;
}

export type Members = Record<string, AnyParam>;

export type Values<M> = {
  readonly [Name in keyof M as M[Name] extends Action ? never : Name]: M[Name] extends ReadonlySignal<infer T>
    ? T
    : never;
};

interface GroupOf<M> extends AnyParam<Values<M>, GroupSettings> {
  value: Values<M>;
  readonly [membersType]: M;
}

/** Its members are its properties, and its value is an object of theirs. */
export type Group<M = object> = GroupOf<M> & Readonly<M>;

/** Some of a group's values, at any depth. */
export type Changes<P> =
  P extends GroupOf<infer M>
    ? { [Name in keyof M as M[Name] extends Action ? never : Name]?: Changes<M[Name]> }
    : P extends ReadonlySignal<infer T>
      ? T
      : never;

export interface CommonSettings {
  /** By default, its name in its group. */
  label?: string;
  docs?: string;
  /** It cannot be set, or run. */
  constant?: boolean;
  /** `<pf-controls>` leaves it out. */
  hidden?: boolean;
}

export interface GroupSettings extends CommonSettings {
  /** Its controls start folded away. */
  collapsed?: boolean;
}

export interface ValueSettings<T> extends CommonSettings {
  /** Returns what is wrong with a value, such as "it must be even.", or nothing. */
  validate?(value: T): string | undefined;
}

export interface Formatted<T> {
  /** How controls show a value. */
  format?(value: T): string;
}

export interface Bounds<T> {
  min?: T;
  max?: T;
  /** Where sliders and players end. Values may lie beyond. */
  softMin?: T;
  softMax?: T;
}

export interface NumberSettings<T = number> extends ValueSettings<T>, Bounds<number>, Formatted<number> {
  /** How far controls move. Values may lie between. */
  step?: number;
}

/** A Date, epoch milliseconds or ISO text, which is in UTC unless it names a zone. */
export type Time = Date | number | string;
export type TimeUnit = 'second' | 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year';

export interface DateSettings<T = Date> extends ValueSettings<T>, Bounds<Time>, Formatted<Date> {
  /** A unit, or milliseconds. By default, a day. */
  step?: TimeUnit | number;
}

export interface StringSettings extends ValueSettings<string> {
  pattern?: RegExp;
  maxLength?: number;
  multiline?: boolean;
}

export interface ChoiceSettings<Choice, T = Choice> extends ValueSettings<T>, Formatted<Choice> {
  choices?: readonly Choice[];
}

export interface ListSettings<Item> extends ValueSettings<readonly Item[]> {
  minLength?: number;
  maxLength?: number;
}

export type ParamType =
  | 'number'
  | 'integer'
  | 'range'
  | 'boolean'
  | 'string'
  | 'color'
  | 'date'
  | 'dateRange'
  | 'choice'
  | 'multiChoice'
  | 'list'
  | 'action'
  | 'group';

/** A parameter's settings as they are now. Times are in epoch milliseconds. */
export interface Description extends ValueSettings<unknown>, Bounds<number>, Formatted<unknown> {
  type: ParamType;
  constant: boolean;
  hidden: boolean;
  nullable?: boolean;
  step?: TimeUnit | number;
  pattern?: RegExp;
  minLength?: number;
  maxLength?: number;
  multiline?: boolean;
  choices?: readonly unknown[];
  item?: AnyParam;
  collapsed?: boolean;
  members?: Readonly<Members>;
}

export type JsonSchema = Record<string, unknown>;

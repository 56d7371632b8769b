// CF's times: a count of units since a date, in one of several calendars.
import { DAY } from '../../core/util.js';

type Day = [year: number, month: number, day: number];

interface Calendar {
  /** The days since some day of the calendar's own choice. */
  toDays(day: Day): number;
  fromDays(days: number): Day;
  /** The day from which its dates are those of a `Date`, which counts from the same day. */
  gregorianFrom?: number;
  hasNoYearZero?: boolean;
}

const MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LEAP_MONTHS = MONTHS.with(1, 29);

/** A calendar whose months repeat after one year or after several. Day 0 is `shift` days after the year 0 begins. */
function cyclic(months: number[], shift = 0): Calendar {
  const starts = months.map((_, i) => months.slice(0, i).reduce((sum, days) => sum + days, 0));
  const length = starts[months.length - 1] + months[months.length - 1];
  const years = months.length / 12;
  return {
    toDays([year, month, day]) {
      const cycle = Math.floor(year / years);
      return cycle * length + starts[(year - cycle * years) * 12 + month - 1] + day - 1 - shift;
    },
    fromDays(days) {
      const cycle = Math.floor((days + shift) / length);
      const within = days + shift - cycle * length;
      const month = starts.findLastIndex((start) => start <= within);
      return [cycle * years + Math.floor(month / 12), (month % 12) + 1, within - starts[month] + 1];
    },
  };
}

const GREGORIAN: Calendar = {
  toDays: ([year, month, day]) => new Date(0).setUTCFullYear(year, month - 1, day) / DAY,
  fromDays(days) {
    const date = new Date(days * DAY);
    return [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  },
  gregorianFrom: -Infinity,
};

/** Its day 0 is that of a `Date`, which was 19 December 1969 in this calendar. */
const JULIAN = { ...cyclic([...LEAP_MONTHS, ...MONTHS, ...MONTHS, ...MONTHS], 719_530), hasNoYearZero: true };

const REFORM = GREGORIAN.toDays([1582, 10, 15]);

/** Julian up to 4 October 1582, and Gregorian from the next day, the 15th. */
const STANDARD: Calendar = {
  toDays: (day) => (GREGORIAN.toDays(day) >= REFORM ? GREGORIAN : JULIAN).toDays(day),
  fromDays: (days) => (days >= REFORM ? GREGORIAN : JULIAN).fromDays(days),
  gregorianFrom: REFORM,
  hasNoYearZero: true,
};

const CALENDARS = new Map<string, Calendar>([
  ['standard', STANDARD],
  ['gregorian', STANDARD],
  ['proleptic_gregorian', GREGORIAN],
  ['julian', JULIAN],
  ['noleap', cyclic(MONTHS)],
  ['365_day', cyclic(MONTHS)],
  ['all_leap', cyclic(LEAP_MONTHS)],
  ['366_day', cyclic(LEAP_MONTHS)],
  ['360_day', cyclic(MONTHS.map(() => 30))],
]);

const UNITS: [RegExp, number][] = [
  [/^(nanoseconds?|ns)$/, 1e-6],
  [/^(microseconds?|us)$/, 1e-3],
  [/^(milliseconds?|msecs?|ms)$/, 1],
  [/^(seconds?|secs?|s)$/, 1000],
  [/^(minutes?|mins?)$/, 60_000],
  [/^(hours?|hrs?|h)$/, 3_600_000],
  [/^(days?|d)$/, DAY],
  [/^weeks?$/, 7 * DAY],
];

const SINCE =
  /^(\w+)\s+since\s+(-?\d{1,4})-(\d\d?)-(\d\d?)(?:(?:t|\s+)(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?)?\s*(?:z|utc|gmt)?\s*(?:([+-])(\d\d?):?(\d\d)?)?$/;

/** A month or a year has one length only in a calendar of 360 days. */
function millisecondsIn(unit: string, calendar: string): number | undefined {
  if (calendar === '360_day' && /^months?$/.test(unit)) return 30 * DAY;
  return UNITS.find(([names]) => names.test(unit))?.[1];
}

function written([year, month, day]: Day, time: number): string {
  const padded = (value: number, digits: number): string => String(Math.abs(value)).padStart(digits, '0');
  const clock = new Date(time)
    .toISOString()
    .slice(10)
    .replace(/(T00:00)?(:00)?\.000Z$|Z$/, '');
  return `${year < 0 ? '-' : ''}${padded(year, 4)}-${padded(month, 2)}-${padded(day, 2)}${clock}`;
}

/**
 * Dates if the calendar is ours, and else text in the calendar's own days. Undefined for whatever names no certain
 * day, such as months since a date or an unknown calendar.
 */
export function decodeTimes(
  counts: ArrayLike<number>,
  units: string,
  calendarName = 'standard',
): Date[] | string[] | undefined {
  const [, unit, ...parts] = SINCE.exec(units.toLowerCase()) ?? [];
  const calendar = CALENDARS.get(calendarName.toLowerCase());
  const step = unit && millisecondsIn(unit, calendarName.toLowerCase());
  if (!calendar || !step) return undefined;
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = parts.map((part) =>
    Number(part ?? 0),
  );
  const origin = calendar.toDays([year, month, day]);
  const exists = !Number.isNaN(origin) && calendar.fromDays(origin).join() === [year, month, day].join();
  if (!exists || (calendar.hasNoYearZero && year < 1)) return undefined;
  const zone = (parts[6] === '-' ? -1 : 1) * (60 * zoneHours + zoneMinutes);
  const start = origin * DAY + ((60 * hour + minute - zone) * 60 + second) * 1000;
  const times = Array.from(counts, (count) => Math.round(start + count * step));
  if (times.some((time) => Number.isNaN(new Date(time).getTime()))) return undefined;
  if (times.every((time) => time >= (calendar.gregorianFrom ?? Infinity) * DAY))
    return times.map((time) => new Date(time));
  const days = times.map((time) => calendar.fromDays(Math.floor(time / DAY)));
  if (calendar.hasNoYearZero && days.some(([each]) => each < 1)) return undefined;
  return days.map((each, i) => written(each, times[i] - Math.floor(times[i] / DAY) * DAY));
}

// Dates and times as people write them. Values are epoch microseconds, and a time without a zone is taken as UTC.
import { quote } from '../../core/errors.js';
import { DAY } from '../../core/util.js';
import type { DateOrder } from '../file-options.js';

const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

const CLOCK =
  /(?:(?:T|,? +|, *| at )(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?(?:\s?([ap])\.?m\.?)? ?(?:Z|UTC|GMT)?(?:([+-])(\d\d):?(\d\d)?)?)?$/
    .source;
const WEEKDAY = /(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\.?,? )?/.source;

/** A date has three groups, and the clock's follow. */
const spelling = (date: RegExp, before = ''): RegExp => new RegExp(`^${before}${date.source}${CLOCK}`, 'i');

const YEAR_FIRST = spelling(/(\d{4})[-/](\d\d?)[-/](\d\d?)/);
// A version such as 2024.1.2 is not padded.
const YEAR_FIRST_LOCAL = spelling(/(\d{4})(?:\.(?=\d\d\.\d\d)|[年년] ?)(\d\d?)(?:\.|[月월] ?)(\d\d?)[日일]?/);
const IN_ANY_ORDER = spelling(/(\d\d?)(?=\/\d+\/|-\d+-|\. ?\d+\.)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)/);
const DAY_AND_NAME = spelling(/(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})\.?,?[-/ ]?(\d{4}|\d\d)/, WEEKDAY);
const NAME_AND_DAY = spelling(
  /([a-z]{3,9})\.?[-/ ] ?(?:(\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ]))?(\d{4})/,
  WEEKDAY,
);
const YEAR_AND_NAME = spelling(/(\d{4})[-/ ]([a-z]{3,9})[-/ ](\d\d?)/);
const COMPACT_TIME = /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(?:\.(\d+))?()Z?$/;
/** 20010203, 2001-02 and 2001, which could as well be a number, a season and a count. */
const BARE = /^(\d{4})(?:-?(\d\d)(\d\d)?)?$/;
/** A spreadsheet's count of days, from 1927 to 2173. */
const SERIAL = /^[1-9]\d{4}(?:[.,]\d+)?$/;
const SERIAL_OF_EPOCH = 25_569;

/** To the millisecond, which is all that a spreadsheet keeps. */
const fromSerial = (cell: string): bigint =>
  BigInt(Math.round((Number(cell.replace(',', '.')) - SERIAL_OF_EPOCH) * DAY)) * 1000n;

/** Where the year, the month and the day are among a date's three groups. */
const GROUPS: Record<DateOrder, [number, number, number]> = {
  dmy: [3, 2, 1],
  mdy: [3, 1, 2],
  ymd: [1, 2, 3],
};
const ORDERS = Object.keys(GROUPS) as DateOrder[];

function monthOf(word: string): number {
  if (word.length <= 2) return Number(word);
  const start = word.toLowerCase();
  return MONTHS.findIndex((month) => month.startsWith(start)) + 1;
}

/** As in POSIX. */
const DEFAULT_YEAR_CUTOFF = 1969;

/** Two digits are one of the hundred years from `cutoff`. */
function yearOf(digits: string, cutoff: number): number {
  if (digits.length === 4) return Number(digits);
  if (digits.length !== 2) return NaN;
  return cutoff + ((Number(digits) + 100 - (cutoff % 100)) % 100);
}

function toTime(match: RegExpExecArray, order: DateOrder, cutoff = DEFAULT_YEAR_CUTOFF): bigint | undefined {
  const groups = GROUPS[order];
  const year = yearOf(match[groups[0]], cutoff);
  const month = monthOf(match[groups[1]] ?? '1');
  const day = Number(match[groups[2]] ?? 1);
  // Date.UTC takes years below 100 for the 1900s. The calendar repeats after 400 years, or 146,097 days.
  const midnight = Date.UTC(year + 400, month - 1, day);
  const isDate =
    month >= 1 && month <= 12 && day >= 1 && (day <= 28 || midnight < Date.UTC(year + 400, month));
  if (!isDate || Number.isNaN(midnight)) return undefined;

  let hour = Number(match[4] ?? 0);
  const minute = Number(match[5] ?? 0);
  const second = Number(match[6] ?? 0);
  const amOrPm = match[8];
  if (hour > (amOrPm ? 12 : 24) || minute > 59 || second > 60) return undefined;
  if (amOrPm) hour = (hour % 12) + (amOrPm.toLowerCase() === 'p' ? 12 : 0);
  const zone = match[9] ? Number(`${match[9]}1`) * (Number(match[10]) * 60 + Number(match[11] ?? 0)) : 0;
  const milliseconds = midnight - 146_097 * DAY + ((hour * 60 + minute - zone) * 60 + second) * 1000;
  return BigInt(milliseconds) * 1000n + (match[7] ? BigInt(Math.round(Number(`.${match[7]}`) * 1e6)) : 0n);
}

const CLEAR_SPELLINGS: [RegExp, DateOrder][] = [
  [DAY_AND_NAME, 'dmy'],
  [NAME_AND_DAY, 'mdy'],
  [YEAR_AND_NAME, 'ymd'],
  [YEAR_FIRST_LOCAL, 'ymd'],
  [COMPACT_TIME, 'ymd'],
];

/** Reads one column's cells, and notes what they show of the order of day, month and year. */
export class TimeReader {
  /** The orders that fit every cell so far. */
  orders = ORDERS;
  /** The first cell that several orders read differently. */
  unclear?: string;
  /** The orders that such cells were read in. */
  readonly assumed = new Set<DateOrder>();
  /** The last cell to rule an order out. */
  decidingCell?: string;
  /** Whether a cell, such as 10.13.12, may be a version or a code instead. */
  mayBeCode = false;
  /** The first cell whose year has two digits. */
  #shortYear?: string;
  readonly #order?: DateOrder;
  readonly #cutoff?: number;
  readonly #isDeclared: boolean;

  /** `isDeclared` if the user said that the column holds times. */
  constructor(order?: DateOrder, isDeclared = false, cutoff?: number) {
    this.#order = order;
    this.#isDeclared = isDeclared;
    this.#cutoff = cutoff;
  }

  /** Set if a century had to be guessed. */
  get centuryWarning(): string | undefined {
    if (this.#shortYear === undefined || this.#cutoff !== undefined) return undefined;
    return (
      `the year of ${quote(this.#shortYear)} has two digits, which were taken for a year from ${DEFAULT_YEAR_CUTOFF} to ` +
      `${DEFAULT_YEAR_CUTOFF + 99}. Set the option yearCutoff to the first year that they may stand for.`
    );
  }

  #toTime(match: RegExpExecArray, order: DateOrder): bigint | undefined {
    const time = toTime(match, order, this.#cutoff);
    if (time !== undefined && match[GROUPS[order][0]].length === 2) this.#shortYear ??= match[0];
    return time;
  }

  parse(cell: string): bigint | undefined {
    let match = YEAR_FIRST.exec(cell);
    if (match) return toTime(match, 'ymd');
    if ((match = IN_ANY_ORDER.exec(cell))) return this.#inAnyOrder(match);
    for (const [pattern, order] of CLEAR_SPELLINGS)
      if ((match = pattern.exec(cell))) return this.#toTime(match, order);
    if (this.#isDeclared && SERIAL.test(cell)) return fromSerial(cell);
    return this.#isDeclared && (match = BARE.exec(cell)) ? toTime(match, 'ymd') : undefined;
  }

  #inAnyOrder(match: RegExpExecArray): bigint | undefined {
    if (this.#order) return this.#toTime(match, this.#order);
    const [cell] = match;
    const times = this.orders.map((order) => this.#toTime(match, order));
    const fitting = times.filter((time) => time !== undefined);
    if (fitting.length === 0) return undefined;
    if (fitting.length < times.length) {
      this.orders = this.orders.filter((_, i) => times[i] !== undefined);
      this.decidingCell = cell;
    }
    if (fitting.some((time) => time !== fitting[0])) this.unclear ??= cell;
    if (fitting.length > 1 && this.unclear !== undefined) this.assumed.add(this.orders[0]);
    if (match[3].length === 2 && !this.#isDeclared && !match[4] && !cell.includes('/')) {
      this.mayBeCode = true;
      this.unclear ??= cell;
    }
    return fitting[0];
  }
}

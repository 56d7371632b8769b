// What the text of a CSV cell means. Each parser returns undefined for text that is not of its type.

const MISSING = new Set([
  '',
  'NA',
  'N/A',
  'n/a',
  '#N/A',
  '<NA>',
  'NaN',
  'nan',
  'null',
  'NULL',
  'None',
  '\\N',
]);
// A leading zero marks a code, such as a zip code, which a number would damage.
const NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(?:inity)?$/i;
const LONG_INTEGER = /^[+-]?\d{16,}$/;
const ISO_TIME =
  /^(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T ](\d\d?):(\d\d)(?::(\d\d)(\.\d+)?)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?)?$/;

export const isMissing = (cell: string): boolean => cell.length <= 4 && MISSING.has(cell);

const DECIMAL_COMMA = /^[+-]?(?:\d+|\d{1,3}(?:\.\d{3})+)(?:,\d+)?(?:e[+-]?\d+)?$/i;

/** Whether a cell can only be read with a decimal comma. "1,200" could be read either way. */
export const showsDecimalComma = (cell: string): boolean =>
  cell.includes(',') && DECIMAL_COMMA.test(cell) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell);

/** "1.234,5" as "1234.5". Other text stays as it is. */
export const withDecimalPoint = (cell: string): string =>
  DECIMAL_COMMA.test(cell) ? cell.replaceAll('.', '').replace(',', '.') : cell;

export function parseNumber(cell: string): number | undefined {
  if (!NUMBER.test(cell)) return INFINITY.test(cell) ? (cell[0] === '-' ? -Infinity : Infinity) : undefined;
  const value = Number(cell);
  // Identifiers too long for a float64 must keep their last digits.
  return Math.abs(value) >= 2 ** 53 && LONG_INTEGER.test(cell) ? undefined : value;
}

export function parseInt64(cell: string): bigint | undefined {
  if (!/^-?(?:0|[1-9]\d{0,18})$/.test(cell)) return undefined;
  const value = BigInt(cell);
  return BigInt.asIntN(64, value) === value ? value : undefined;
}

export function parseBoolean(cell: string): boolean | undefined {
  const word = cell.toLowerCase();
  return word === 'true' ? true : word === 'false' ? false : undefined;
}

/** Year-first dates and times, as epoch microseconds. A time without a zone is taken as UTC. */
export function parseTime(cell: string): bigint | undefined {
  const match = ISO_TIME.exec(cell);
  if (!match) return undefined;
  const [, year, month, day, hour, minute, second, fraction, , zoneHours, zoneMinutes] = match.map((part) =>
    Number(part ?? 0),
  );
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || hour > 24 || minute > 59 || second > 60) return undefined;
  const zone = (match[8] === '-' ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  const milliseconds = date.getTime() + ((hour * 60 + minute - zone) * 60 + second) * 1000;
  return BigInt(milliseconds) * 1000n + BigInt(Math.round(fraction * 1e6));
}
